"""Which words around a formula can be skipped. A remark that may hold a condition cannot."""

from __future__ import annotations

import re

# Words that say nothing, between the parts of a definition.
FILLERS = frozenset(
    "with and where all each every any is are the a an given by initial conditions "
    "condition values "
    "value terms term starting start starts beginning subject to satisfies satisfy satisfying "
    "satisfied equation recurrence relation such that we have has holds valid true integer "
    "integers "
    "let define defined set seed seeds base case cases boundary being both also of differential "
    "algebraic functional conjectured conjecture conjecturally empirical empirically apparently "
    "proved linear homogeneous sequence which whose together using it as usual be "
    "here initialized initialised appears seems formula recursion recursively recursive".split()
)
NATURAL = "the natural numbers may start at 0 or at 1: write n >= 0 or n >= 1"
# Words with which a remark may go on in the sentence of a formula.
_OPENERS = re.compile(
    r"(?:see|cf|compare|from the \w+|from [A-Z_]|follows?|following|due|proof|proved|proven"
    r"|derived|"
    r"conjectur\w+|empirical\w*|corrected|edited|added|simplified|found|obtained|according|after|"
    r"as (?:in|shown|proved|conjectured)|by|via|which (?:follows|is (?:a|the) |can be)|"
    r"also known|known as|an? (?:[\w-]+ )?(?:recurrence|sequence)|the \w+ (?:numbers|sequence)|"
    r"i\.e\.|that is|is (?:the|an?|(?:o\.)?g\.f\.) |are the |in powers of [a-z]\b(?!\^)|[A-Z_])"
)
_CONDITION = re.compile(
    r"\b(?:even|odd|primes?|composite|mod|modulo|except\w*|exclud\w+|unless|not|only|otherwise|"
    r"apart|aside|offset|provided|assum\w+|eventually|sufficiently|large|onwards?|beyond|until|"
    r"greater|larger|less|smaller|least|most|exceed\w*|fails?|wrong|false|incorrect|but|however|"
    r"round\w*|nearest|floor|ceiling|absolute|unsigned|signs?|negat\w+|ignor\w+|omit\w*|drop\w*|"
    r"prepend\w*|prefix\w*|preced\w+|shift\w*|twice|half|times|plus|minus|divid\w+|multipl\w+|"
    r"binary|ternary|decimal|base|backwards|revers\w+|interpolat\w+|"
    r"squared|cubed|interleav\w+|aerated|alternat(?:e|ing)|thereafter|start\w*|begin\w*|initial\w*|"
    r"leading|valid|holds?|when\w*|if|index\w*|replac\w+|instead|(?:first|second|third|\w+th) "
    r"(?:\w+ )?(?:terms?|values?)|(?:for|from|after|with|at|to) (?:all )?(?:[b-z]\b(?!\.)"
    r"|a\(|\d{1,3}\b))",
    re.I,
)
_OPERATION = re.compile(
    r"\b(?:numerators?|denominators?|transforms?|partial (?:sums?|products?)|differences|reversion|"
    r"revert\w*|reciprocals?|inverses?|\w+sections?|convolution|derivative|integral|logarithm\w*|"
    r"square roots?|squares of|digits?|expansion of (?=\w+ of))\b",
    re.I,
)


def condition_in(remark: str) -> re.Match[str] | None:
    """Return the first part of a remark that may change the meaning of the formula."""
    return re.search(r"[=<>≤≥≠]|\\[gl]e(?!ft)", remark) or _CONDITION.search(remark)


def operation_in(words: str) -> re.Match[str] | None:
    """Return a word that makes another sequence of the formula that follows it."""
    return _OPERATION.search(words)


def opens_remark(text: str) -> bool:
    """Say whether these words, which follow a formula in its sentence, begin a remark."""
    return bool(_OPENERS.match(text))
