"""
Removing what surrounds pasted mathematics. It is blanked, so that the columns stay right.

What might carry a meaning stays, so that the parser reads it or refuses it.
"""

from __future__ import annotations

import re

from ...runtime.messages import HYPOTHESIS
from .places import located

_COMMENT = re.compile(
    r"#.*|^[ \t]*%[FSTUCNopt] A\d{6}|^[ \t]*(?:%(?!O A)|//).*"
    r"|\(\*(?:[^*]|\*(?!\))){0,2000}\*\)|/\*(?:[^*]|\*(?!/)){0,2000}\*/"
    r"|\\\\ +(?=_?[A-Z][\w.]+ |_[A-Z])[^=&\n]*$"
    r"|\((?:Start|End|END|end|PARI|Maple|Mathematica|Magma|MAGMA|Python|Sage|SageMath|Maxima)\.?\)"
    r"|^[ \t]*```\w*|^[ \t]*(?:sage:|>>>|In\[\d+\]:=|gp ?>|\? |> )",
    re.M,
)
_MONTH = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}\.?"
_DATE = rf"(?:{_MONTH} +\d\d?,?|\d\d? {_MONTH}) +\d{{4}}"
_PERSON = r"[^\W\d](?:(?! [-–—−] )[^=<>\n\d()\[\]+*/^]){2,90}?(?:\([^()=\n]*(?:AT|@)[^()=\n]*\))?"
_SIGNATURE = re.compile(
    rf"(?<=[.\s])(?:[-–—]{{1,2}} ?(?=_?[^\W\da-z_])|From )(?:{_PERSON},? {_DATE}|_[^\W\d][^_=\n]{{2,50}}_)"
    rf"(?=[.:,;]|[ \t]*$|[ \t]+[\[(A-Za-z])|^From {_PERSON},? {_DATE}:?",
    re.M,
)
_SERIES = re.compile(
    r"(?<![\w.])(?:(?:the +)?(?:(?:Series +)?expansion +of +(?:the +)?)?"
    r"(?:(?P<letter>[a-z])\.? ?)??(?:g\. ?f\b\.?|gf\b(?![(\[]| *:?=))"
    r"|(?:(?P<word>ordinary|exponential|dirichlet|logarithmic|lambert) +)?generating +function"
    r"|^\s*expansion +of)(?:[ \t]*(?::|=|\bis\b)(?!=))?",
    re.I,
)
_LABEL = re.compile(r"^[ \t]*[^\W\d][^=:\n]{0,120}:(?![=-])", re.M)
_MEANINGFUL = re.compile(
    r"[=<>≤≥]|\\[gl]e|\w[(\[_]\{?-?\d|\b(?:even|odd|large|prime) [a-z]\b|\bmod\b|\boffset\b|%O "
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
_RULE = re.compile(r"\s*(?:[-=_*~+–—─━═] ?){2,}\s*")
_BULLET = re.compile(r"[ \t]*(?:[•◦▪‣·*]|\d{1,2}[.)]|\\item)(?=[ \t]+[^\s=])")
_DASH = re.compile(r"[ \t]*[-–—](?=[ \t]+[A-Za-z]\w*(?:[(\[_][^=\s]*)?[ \t]*:?=)")


def _blank(match: re.Match[str]) -> str:
    return re.sub(r"[^\n]", " ", match[0])


def _is_title(line: str) -> bool:
    formula = _ARITHMETIC.search(line) and (_TERM.search(line) or re.search(r"[*^]\w", line))
    return bool(_PROSE.search(line)) and not formula and not _MEANINGFUL.search(line)


def without_comments(text: str) -> str:
    """Blank comments, signatures and the prompts of other systems."""
    text = text.replace(HYPOTHESIS, " " * len(HYPOTHESIS)).replace("\ufeff", " ")
    text = re.sub(r"\r(?!\n)", "\n", text).replace("\r", " ").replace("\xa0", " ")
    return _SIGNATURE.sub(_blank, _COMMENT.sub(_blank, text))


def without_headings(text: str, original: str) -> str:
    """Blank labels, titles at the top, rules and bullets."""
    text = _LABEL.sub(lambda m: m[0] if _MEANINGFUL.search(m[0]) else _blank(m), text)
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
    kind = (match["letter"] or match["word"] or "o")[0].lower()
    if kind not in "oe":
        problem = "only ordinary and exponential generating functions are read"
        raise located(original, match.start(), problem)
    return before + _blank(match) + after, "ordinary" if kind == "o" else "exponential"
