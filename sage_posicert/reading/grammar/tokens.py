"""Cutting text into tokens that remember where they stood."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from ...runtime.deadline import tick
from .places import located
from .vocabulary import function_named

MAX_LENGTH = 2_000_000  # characters

_QUOTIENT = "⧵"  # stands for a backslash that divides
_BOTH = {"sqrt", "sum", "prod", "exp", "log", "gamma"}  # commands of LaTeX, and functions of PARI
_LATEX = re.compile(
    r"sqrt|sum|prod|exp|log|ln|binom|choose|mod|in|over|frac|(?:arc)?(?:sin|cos|tan)h?|[Gg]amma|"
    r"alpha|beta|lambda|mu|nu|theta|phi|pi|[gl]eq?|left|right|begin|end|cdot|times|to"
)
_TERM = re.compile(r" *[A-Za-z][(\[]")
_FORMAL = re.compile(r"\\\[Formal([A-Z])\]")  # Mathematica's bound variables
_SAME = {
    _QUOTIENT: "\\",
    **dict.fromkeys("−–—‐‑‒－", "-"),
    **dict.fromkeys(["×", "·", "⋅", "∗", "∙", r"\cdot", r"\times", r"\ast"], "*"),
    **dict.fromkeys(["≥", "⩾", "≧", r"\ge", r"\geq", r"\geqslant", r"\geqq"], ">="),
    **dict.fromkeys(["≤", "⩽", "≦", r"\le", r"\leq", r"\leqslant", r"\leqq"], "<="),
    **dict.fromkeys(["≠", "<>", r"\ne", r"\neq", r"\not="], "!="),
    **dict.fromkeys(["==", ":=", "≔", "＝", r"\coloneqq"], "="),
    **dict.fromkeys([r"\frac", r"\dfrac", r"\tfrac", r"\cfrac"], "frac"),
    **dict.fromkeys([r"\binom", r"\dbinom", r"\tbinom"], "binomial"),
    **dict.fromkeys(["Σ", "∑"], "sum"),
    **dict.fromkeys(["Π", "∏"], "product"),
    **dict.fromkeys(["…", r"\ldots", r"\dots", r"\cdots", r"\dotsc"], "..."),
    **dict.fromkeys([r"\lvert", r"\rvert", r"\vert"], "|"),
    **dict.fromkeys(["→", "↦", r"\mapsto", "|->"], "->"),
    **dict.fromkeys(["&&", r"\land", r"\wedge", "∧"], "and"),
    **dict.fromkeys(["ℝ", r"\mathbb{R}", r"\mathbb R", r"\R"], "RR"),
    **dict.fromkeys(["’", "′", r"^\prime", r"^{\prime}"], "'"),
    **{r"\lfloor": "⌊", r"\rfloor": "⌋", r"\lceil": "⌈", r"\rceil": "⌉", r"\{": "{", r"\}": "}"},
    **{"**": "^", "√": "sqrt", "∞": "oo", "∈": "in", "∀": "forall", "÷": "/", "⁄": "/"},
    **{r"\lt": "<", r"\gt": ">", r"\bmod": "mod", "/;": "if", "，": ",", "；": ";", "（": "("},
    **dict.fromkeys(["ℕ", r"\mathbb{N}", r"\mathbb N", r"\N"], "NN"),
    **dict.fromkeys(["ℤ", r"\mathbb{Z}", r"\mathbb Z", r"\Z"], "ZZ"),
    **{"）": ")", "：": ":", "。": ".", "`if`": "if", "&+": "sum", "&*": "product", "ϕ": "phi"},
    **{"orthopoly[P]": "LegendreP", "combinat[fibonacci]": "fibonacci", r"\varphi": "phi"},
    **{"gfun[rectoproc]": "rectoproc"},
}
_TOKEN = re.compile(
    r"""(?P<quoted> `if` | &[+*](?=\ ?\[)
            | orthopoly\[P\] | combinat\[fibonacci\] | gfun\[rectoproc\] )
      | (?P<space> \s+ | [$`\u200b\u2061\u2062\ufeff] | \\[,;:!\ \[\]()]
            | \\(?:left|right)\. | \\(?:label|tag)\{[^{}]*\}
            | \\(?:left|right|[bB]igg?[lr]?|q?quad|(?:display|text)style|(?:no)?limits|nonumber
                  |notag)(?![A-Za-z])(?!\\\{\s*\\begin) )
      | (?P<open> \\begin\{d?cases\*?\} | (?:\\left)?\\\{\s*\\begin\{\w+\}(?:\{[lcr]+\})? )
      | (?P<frame> \\begin\{\w+\*?\}(?:\{[lcr]+\})? ) | (?P<close> \\end\{\w+\*?\} )
      | (?P<row> \\\\(?:\[\d+\w\w\])? ) | (?P<cell> &(?!&) )
      | (?P<pfq> (?:(?:\{\s*\})?_\{?|Hypergeometric)?(?P<p>\d)\}?\s?F_?\{?(?P<q>\d)\}?
            (?=\s*(?:\\left)?[(\[]) (?=[^=]{1,200}[,;]) )
      | (?P<number> (?:[0-9]+(?:\.[0-9]+)?|(?<![\w)\]])\.[0-9]+) (?:[eE][-+]?[0-9]+(?![A-Za-z(]))? )
      | (?P<raised> [⁰¹²³⁴⁵⁶⁷⁸⁹ⁿⁱᵏ⁺⁻]+ ) | (?P<lowered> [₀-₉ₙₖₘᵢⱼ₊₋]+ )
      | (?P<group> (?<=&)\{ )? \\(?:text|mbox|textrm|textit|mathrm|operatorname|mathit)
            \s*\{(?P<words>[^{}]*)\} (?(group)\})
      | (?P<styled> \\(?:math)?(?P<style>cal|bf|sf|frak|scr|tilde|hat|bar)
            (?:\s*\{(?P<letter>[A-Za-z])\}|\ (?P<bare>[A-Za-z])) )
      | (?P<sign> \\mathbb(?:\{[RNZ]\}|\ [RNZ]) | /@ | \\not= | \^\\prime | \^\{\\prime\}
            | \*\* | == | := | >=
            | <= | <> | !=(?!=) | \|?-> | && | \|\| | /; | // | \.\.\.? | \\[{}] )
      | (?P<pattern> [A-Za-z]+ ) _ (?:Integer)? (?:\?(?:Positive|NonNegative|IntegerQ))?
            (?=\s*(?:[\],?]|/;))
      | (?:(?:combinat|gfun|sympy|sp|math|orthopoly)(?::-|\.))?
        (?P<name> A[0-9]{6} | [a-z]{3,}(?:_[A-Za-z]+)+[0-9]?(?=\()
            | \\?[A-Za-z]+ (?:[0-9]+(?=[(\[_]))? )
      | (?P<other> . )""",
    re.VERBOSE | re.DOTALL,
)


class Token(NamedTuple):
    """
    ``kind`` is ``number``, ``name``, ``end``, or the sign itself.

    ``gap`` is 1 after a space, and 2 at the start of a line.
    """

    kind: str
    text: str
    position: int
    gap: int = 0


def check_length(text: str) -> None:
    """Refuse text beyond the limit."""
    if len(text) > MAX_LENGTH:
        raise ValueError(f"the text is longer than {MAX_LENGTH} characters: give coefficient lists")


def _plain(word: str, at: int) -> list[Token]:
    word = _SAME.get(word, word)
    if len(word) == 1 and (greek := re.match(r"GREEK (\w+) LETTER (\w+)$", _described(word))):
        word = greek[2].lower().replace("lamda", "lambda")
        word = word.title() if greek[1] == "CAPITAL" else word
    if "_" in word[1:] and not function_named(word):
        head, _, rest = word.partition("_")
        return [*_plain(head, at), Token("_", "_", at), *_plain(rest, at + len(head) + 1)]
    if word.lstrip("\\")[:1].isalpha() and word.isascii():
        return [Token("name", word.lstrip("\\"), at)]
    return [Token(word, word, at)]


def _described(character: str) -> str:
    return "" if character.isascii() else unicodedata.name(character, "")


def _inner(text: str, at: int) -> list[Token]:
    return [token._replace(position=at) for token in tokenize(text)[:-1]]


def _tokens(match: re.Match[str]) -> list[Token]:
    kind, at = match.lastgroup or "", match.start()
    if kind in ("raised", "lowered"):
        plain = unicodedata.normalize("NFKC", match[0])
        return _inner(f"{'^' if kind == 'raised' else '_'}{{{plain}}}", at)
    if kind == "words":
        return _inner(match["words"], at)
    if kind == "number":
        return [Token("number", match[0], at)]
    if kind == "styled":  # another name than the plain letter
        return [Token("name", (match["letter"] or match["bare"]) + match["style"], at)]
    if kind == "pfq":
        return [Token("name", f"{match['p']}F{match['q']}", at)]
    return _plain(match[kind], at)


def _divisions(text: str) -> str:
    """Return the text with PARI's quotient ``n\\k`` set apart from the commands of LaTeX."""
    if "\\" not in text:
        return text
    commands = set(re.findall(r"\\([A-Za-z]{2,})", text))
    own = set(re.findall(r"(?<![\\A-Za-z])[A-Za-z]+", text)) if not commands & {"text"} else set()
    foreign = {x for x in commands if (function_named(x) or x in own) and not _LATEX.fullmatch(x)}
    latex = bool(
        commands - foreign - _BOTH or re.search(r"[$]|[\w}][_^][{]|[A-Za-z]_[a-z\d]\b", text)
    )

    unpaired = {a: text.count("\\" + a) > text.count("\\" + b) for a, b in ("()", "[]")}

    def replaced(match: re.Match[str]) -> str:
        word = match[1]
        if word in "([":
            divides = not latex and unpaired[word]
        elif word in _BOTH and not latex and text[match.end() : match.end() + 1] == "(":
            raise located(
                text, match.start(), "this may be LaTeX or PARI's quotient: write '*' or floor(x/y)"
            )
        elif word == " ":
            divides = not latex and not _TERM.match(text, match.end())
        else:
            divides = word in foreign or (len(word) == 1 and (not latex or word.islower()))
        return match[0].replace("\\", _QUOTIENT) if divides else match[0]

    return re.sub(r"(?:(?<=[\w)\]!])|(?<=[\w)\]!] ))\\([A-Za-z]+|[(\[ ])", replaced, text)


def _with_digits(tokens: list[Token]) -> list[Token]:
    """Join ``c1`` into one name, if the text has ``c1 = ...``."""

    def joined(i: int) -> str | None:
        name, digits = tokens[i - 1 : i + 1] if i else (tokens[0], tokens[0])
        adjacent = (name.kind, digits.kind) == ("name", "number") and not digits.gap
        return name.text + digits.text if adjacent and digits.text.isdigit() else None

    defined = {
        joined(i - 1)
        for i, token in enumerate(tokens)
        if token.kind == "="
        and i > 1
        and (i == 2 or tokens[i - 3].kind in (",", ";", ":", ".", "name", "("))
    } - {None}
    result: list[Token] = []
    for i, token in enumerate(tokens if defined else ()):
        if (name := joined(i)) in defined:
            result[-1] = result[-1]._replace(text=str(name))
        else:
            result.append(token)
    return result or tokens


def _ends_function(text: str, at: int) -> bool:
    """Say whether this ``&`` is that of Mathematica's pure functions."""
    return "#" in text[max(0, at - 1000) : at]


def tokenize(text: str) -> list[Token]:
    """Return the tokens, the last of which is the end."""
    check_length(text)
    tokens: list[Token] = []
    frames: list[str] = []  # LaTeX's open environments
    gap, text = 2, text.replace("~", " ") if re.search(r"\\[a-z,]", text) else text
    text = _FORMAL.sub(lambda match: match[1].lower().rjust(len(match[0])), text)
    for count, match in enumerate(_TOKEN.finditer(_divisions(text))):
        if count % 1024 == 0:
            tick()
        kind, at, inside = match.lastgroup, match.start(), frames[-1] if frames else ""
        new: list[Token] = []
        if kind in ("open", "frame"):
            cases = kind == "open" and [t.kind for t in tokens[-2:] if t.kind != "{"][-1:] == ["="]
            frames.append("cases" if cases else "lines")
            new = [Token("cases", "cases", at)] * cases
        elif kind == "close":
            new = [Token("esac", "the end of the cases", at)] * (inside == "cases")
            del frames[-1:]
        elif kind in ("row", "cell") and inside == "cases":
            new = _plain(";" if kind == "row" else ",", at)
        elif kind == "cell" and not frames and match[0] == "&" and _ends_function(text, at):
            new = _plain("&", at)
        elif kind not in ("space", "row", "cell"):
            new = _tokens(match)
        if new:
            tokens += [new[0]._replace(gap=gap), *new[1:]]
            gap = 0
        else:
            gap = max(gap, 2 if kind == "row" or "\n" in match[0] else 1)
    tokens = _with_digits(tokens)
    return [*tokens, Token("end", "the end", len(text.rstrip()))]
