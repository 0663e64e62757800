"""
Removing what surrounds pasted mathematics. It is blanked, so that the columns stay right.

What might carry a meaning stays, so that the parser reads it or refuses it.
"""

from __future__ import annotations

import re
from collections.abc import Collection

from ...runtime.messages import HYPOTHESIS
from .places import located
from .remarks import condition_in, operation_in

_COMMENT = re.compile(
    r"^[ \t]*%[FSTUCNopt] A\d{6}|^[ \t]*(?:%(?!O A)|//).*|(?<=;)[ \t]*//.*|(?<=\s)// _[A-Z].*"
    r"|^[ \t]*(?:from [\w.]+ )?import [\w*, ]+$|^[ \t]*@(?:cache|lru_cache"
    r"|[Cc]ached_?[Ff]unction)\b.*"
    r"|\(\* *[Oo]r,? *\*\)[\s\S]*"  # another program follows
    r"|\(\*(?:[^*]|\*(?!\))){0,2000}\*\)|/\*(?:[^*]|\*(?!/)){0,2000}\*/"
    r"|\\\\ +(?=_?[A-Z][\w.]+ |_[A-Z])[^=&\n]*$"
    r"|\((?:Start|End|END|end|PARI|Maple|Mathematica|Magma|MAGMA|Python|Sage|SageMath"
    r"|Maxima|GAP)\.?\)"
    r"|^[ \t]*```\w*|^[ \t]*(?:sage:|>>>|In\[\d+\]:=|gp ?>|\? |> )",
    re.M,
)
_HASH = re.compile(r"(?<!, )(?<!,)#.*|#(?![A-Za-z],).*")  # but not a length, in for(n=3, #a, ...)
_MONTH = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}\.?"
_DATE = rf"(?:{_MONTH} +\d\d?,?|\d\d? {_MONTH}) +\d{{4}}"
_PERSON = (
    r"[^\W\d](?:(?! [-–—−] )[^=<>\n\d()\[\]+*/^]){2,90}?(?:\([^()=\n]*(?:\(AT\)|AT|@)[^()=\n]*\))?"
)
_SIGNATURE = re.compile(
    rf"(?<=[.\s])(?:[-–—]{{1,2}} ?(?:\[[A-Z]\w+\] )?(?=_?[^\W\da-z_])|From )"
    rf"(?:{_PERSON},? {_DATE}|_[^\W\d][^_=\n]{{2,50}}_)"
    rf"(?=[.:,;]|[ \t]*$|[ \t]+[\[(A-Za-z])|^From {_PERSON},? {_DATE}:?",
    re.M,
)
_UNSIGNED = re.compile(r"(?<=[.\s])- _?~{3,4}_?")  # where the OEIS should have put a signature
_SURNAME = re.compile(r"(?<=\. )- (?:[A-Z]\. ?)*[A-Z][a-z]{2,}(?: [A-Z][a-z]+)?\.?[ \t]*$", re.M)
_EDITS = re.compile(  # what editors add to a signature
    rf"(?<=\d{{4}})[,;]? +[\[(]?(?:[Aa]dapted|[Cc]orrected|[Ee]dited|[Ss]implified|[Oo]ffset)"
    rf"[^=<>\n]{{0,80}}?(?:(?:{_DATE} )?by _[^_=\n]{{2,50}}_(?:,? {_DATE})?|{_DATE})[\])]?"
)
_SERIES = re.compile(
    r"(?<![\w.])(?:(?:the +)?(?:(?:Series +)?expansion +of +(?:the +)?)?"
    r"(?:(?P<letter>[a-z])\.? ?)??(?:g\. ?f\b\.?|gf\b(?![(\[]| *:=))"
    r"|(?:(?P<word>ordinary|exponential|dirichlet|logarithmic|lambert) +)?generating +function"
    r"|^\s*expansion +of)(?:[ \t]*(?::|=|\bis\b)(?!=))?",
    re.I,
)
_PART = re.compile(
    r"\b(?:even|odd|signed|unsigned|shifted|offset|without|prefixed)\b|(?-i:\ba\()", re.I
)
_REVERSION = re.compile(r"\bseries[_ ]reversion(?: of)?(?= *[(\[])", re.I)
_LABEL = re.compile(r"^[ \t]*[^\W\d][^=:\n]{0,120}:(?![=-])", re.M)
_NAME = re.compile(r"\A\s*[A-Z][^=:,.\n]{0,120}[,.](?= )")  # as in "Fibonacci 5-step numbers, "
_MEANINGFUL = re.compile(
    r"[=<>≤≥]|\\[gl]e(?!ft)|\w[(\[_]\{?-?\d(?!\d*, ?-?\d+\))|\b(?:even|odd|large"
    r"|prime) [a-z]\b|\bmod\b|\boffset\b|%O "
    r"|\b[a-z] (?:is )?(?:even|odd|prime)\b|\b(?:except|unless|def|lambda|in \[|if|when)\b"
    r"|\bfor (?:all )?[a-z]\b",
    re.I,
)
_PROSE = re.compile(
    r"(?<![\\A-Za-z])(?!for\b)[A-Za-z]{3,}(?![A-Za-z0-9]*[(\[_{])|A\d{6}(?!\()"
    r"|[^\W\d_\x00-\x7f\u0370-\u03ff\u2070-\u209f²³¹]"
)
_TERM = re.compile(r"[A-Za-z](?:_|[(\[]\s*(?:\d+\s*[-+]\s*)?[a-z]\s*[-+)\]])")
_ARITHMETIC = re.compile(r"[*+^]|[)\]}]\s*[-−]|[-−]\s*\d+[)\]}]")
_BOLD = re.compile(r"^[ \t]*\*\*([^*=\n]+)\*\*", re.M)
_RULE = re.compile(r"\s*(?:[-=_*~+–—─━═] ?){2,}\s*")
_BULLET = re.compile(r"[ \t]*(?:[•◦▪‣·*]|\d{1,2}[.)]|\\item)(?=[ \t]+[^\s=])")
_DASH = re.compile(r"[ \t]*[-–—](?=[ \t]+[A-Za-z]\w*(?:[(\[_][^=\s]*)?[ \t]*:?=)")
_STOP = re.compile(r"(?<![A-Z.])\.(?=\s)(?<!Cf\.)(?<!i\.e\.)")
_ASIDE = re.compile(
    r"\s*(?:(?:Also|Sometimes|Sometimes also) (?:known|called)|Known as|Number of|Counts|Cf\.|See |"
    r"Not to be confused|The ratio|(?:Checked|Verified|Tested) (?:up )?to)|"
    r"\s*(?:(?:[a-z]\(n\)|n!) *~|Eq\.? |[Ll]im(?:it)?[_ (]|Proof\b|Remark:|Asymptotic|"
    r"(?:This )?(?:[Rr]ecurrence )?follows from)"
)
_RESTRICTS = re.compile(
    r"\b[a-z]\(-?\d+\) *=|\b(?:for|if|when) +(?:all +)?n *=|(?<![{\w])n *[<>≤≥]|"
    r"\b(?:except|unless|only|offset|otherwise|start\w*|initial\w*|valid|holds|fails|wrong)\b"
)
_GENERAL = re.compile(r"\b[a-z]\(n *(?:[-+] *\d+)?\).*=|=.*\b[a-z]\(n *[-+] *\d+\)")
MAX_PASSAGES = 20_000  # characters of a text in which several formulas are looked for


def _blank(match: re.Match[str]) -> str:
    return re.sub(r"[^\n]", " ", match[0])


def _is_title(line: str) -> bool:
    formula = _ARITHMETIC.search(line) and (_TERM.search(line) or re.search(r"[*^]\w", line))
    return bool(_PROSE.search(line)) and not formula and not _MEANINGFUL.search(line)


def _says_more(label: str) -> bool:
    """Say whether what ends in a colon holds an index or a condition, or is part of a program."""
    program = re.search(r"\bfor \w+ in\b|\[.*\(|\b(?:end|fi|od|proc|do|else) *:$", label)
    return bool(_MEANINGFUL.search(label) or program or re.search(r"\) *[-+*/] *\w+\(", label))


def _is_name(words: str) -> bool:
    plain = not (re.search(r"[(\[{]", words) or condition_in(words) or operation_in(words))
    return plain and _is_title(words) and len(_PROSE.findall(words)) > 1


def without_comments(text: str) -> str:
    """Blank comments, signatures and the prompts of other systems."""
    text = text.replace(HYPOTHESIS, " " * len(HYPOTHESIS)).replace("\ufeff", " ")
    text = re.sub(r"\r(?!\n)", "\n", text).replace("\r", " ").replace("\xa0", " ")
    text = _COMMENT.sub(_blank, text)
    if not re.search(r"#[^#\n]*&\s*(?:[,\]]|/@)", text):  # Mathematica's pure functions
        text = _HASH.sub(_blank, text)
    text = _SURNAME.sub(_blank, _UNSIGNED.sub(_blank, text))
    return _SIGNATURE.sub(_blank, _EDITS.sub(_blank, text)).replace("：", ":")


def without_headings(text: str, original: str) -> str:
    """Blank labels, titles at the top, rules and bullets."""
    text = _BOLD.sub(lambda m: _blank(m) if _is_title(m[1]) else m[0], text)
    text = _LABEL.sub(lambda m: m[0] if _says_more(m[0]) else _blank(m), text)
    if (name := _NAME.match(text)) and "=" in text and _is_name(name[0]):
        text = _blank(name) + text[name.end() :]
    lines = text.split("\n")
    filled = [i for i, line in enumerate(lines) if line.strip()]
    for i in filled[:-1]:
        if not _is_title(lines[i]) and not _RULE.fullmatch(lines[i]):
            break
        lines[i] = " " * len(lines[i])
    dashes = sum(bool(_DASH.match(line)) for line in lines)
    for i in filled:
        if _RULE.fullmatch(lines[i]):
            near = [line for line in lines[max(0, i - 1) : i + 2 : 2] if line.strip() and i]
            if len(near) == 2 and not all("=" in x or _is_title(x) for x in near):
                position = sum(len(line) + 1 for line in lines[:i])
                raise located(original, position, "this may be a rule or a fraction bar: write '/'")
            lines[i] = " " * len(lines[i])
        elif mark := _BULLET.match(lines[i]) or (dashes > 1 and _DASH.match(lines[i])):
            before = "".join(lines[max(0, i - 1) : i]).strip()
            if "=" in lines[i] and ("=" in before or not before or before.endswith(":")):
                lines[i] = " " * mark.end() + lines[i][mark.end() :]
    return "\n".join(lines)


def series_label(text: str, original: str) -> tuple[str, str | None]:
    """Return the text without a label such as ``G.f.:`` before the formula, and its kind."""
    match = _SERIES.search(text)
    if not match or "=" in text[: match.start()]:
        return text, None
    before, after = text[: match.start()], text[match.end() :]
    if re.search(r"[*^/]", before):
        return text, None
    line, _, rest = after.partition("\n")
    if rest.strip() and not re.search(r"[=*^/]", line) and re.search(r"[(\[_]\{?n\b", rest):
        return text, None  # a title above a recurrence
    label = before + (line.partition(":")[0] if ":" in line and not match[0].endswith(":") else "")
    if found := operation_in(label) or _PART.search(label):
        problem = (
            f"{ascii(found[0])} may make this the series of another sequence: remove the words"
        )
        raise located(original, match.start(), problem)
    after = _REVERSION.sub(lambda m: "serreverse".ljust(len(m[0])), after)
    kind = (match["letter"] or match["word"] or "o")[0].lower()
    if kind not in "oe":
        problem = "only ordinary and exponential generating functions are read"
        raise located(original, match.start(), problem)
    return before + _blank(match) + after, "ordinary" if kind == "o" else "exponential"


def _sentences(text: str) -> list[tuple[int, int]]:
    """Return where each sentence begins and ends. A label for a series begins one."""
    labels = list(_SERIES.finditer(text))
    inside = {i for m in labels for i in range(m.start() + 1, m.end() + 2)}
    cuts = {m.end() for m in _STOP.finditer(text) if m.end() - 1 not in inside}
    cuts |= {
        m.start()
        for m in labels
        if re.search(r"[.;,\n] *$", text[max(0, m.start() - 9) : m.start()])
    }
    ends = sorted({0, len(text), *cuts})
    return list(zip(ends, ends[1:]))


def passages(text: str) -> list[str]:
    """
    Return the text without its asides. If it has a formula for the terms and generating functions
    too, return the text of each.
    """
    sentences = _sentences(text) if len(text) < MAX_PASSAGES else []

    def only(kept: Collection[tuple[int, int]]) -> str:
        pieces = (((a, b), text[a:b]) for a, b in sentences)
        return "".join(x if span in kept else re.sub(r"[^\n]", " ", x) for span, x in pieces)

    series, others, stated = [], [], False
    for a, b in sentences:
        sentence, label = text[a:b], _SERIES.search(text, a, b)
        if stated and _ASIDE.match(sentence) and not _RESTRICTS.search(sentence):
            continue
        if (
            label
            and not re.search(r"[=*^/]", text[a : label.start()])
            and re.search(r"[*^/]", sentence)
        ):
            series.append((a, b))
        else:
            others.append((a, b))
        stated = stated or "=" in sentence or bool(series)
    if series and any(_GENERAL.search(text, a, b) for a, b in others):
        values = [(a, b) for a, b in others if not _GENERAL.search(text, a, b)]
        if not any(_RESTRICTS.search(text, a, b) for a, b in series):
            return [only(others), *(only([span, *values]) for span in series)]
    if len(series) > 1 and not any("=" in text[a:b] for a, b in others):
        return [only([span, *others]) for span in series]
    return [only(series + others) if sentences else text]
