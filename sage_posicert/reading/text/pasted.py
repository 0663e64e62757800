"""
Removing what surrounds pasted mathematics. It is blanked, so that the columns stay right.

What might carry a meaning stays, so that the parser reads it or refuses it.
"""

from __future__ import annotations

import re

from ...runtime.messages import HYPOTHESIS

_COMMENT = re.compile(
    r"#.*|^[ \t]*%[FSTU] A\d{6}|^[ \t]*(?:%(?!O A)|//).*|\\(?:begin|end)\{\w+\*?\}", re.M
)
_SIGNATURE = re.compile(
    r"(?<=[.\s])[-–—] _?[A-Z](?:(?! [-–—−] )[^=\n\d()\[\]+*/^]){2,60}"
    r", [A-Z][a-z]{2} \d\d? \d{4}\.?[ \t]*$",
    re.M,
)
_INTRODUCTION = re.compile(
    r"^[ \t]*(?:[A-Za-z][^=:\n]{0,120}:(?!=)"
    r"|(?:(?:conjecture|empirical|d-finite|p-finite|holonomic|with|recurrence|sequence)\b[ ,]*)+)",
    re.I | re.M,
)
_MEANINGFUL = re.compile(
    r"[=<>≤≥]|\\[gl]e|\w[(\[_]\{?-?\d|\b(?:even|odd) [a-z]\b|\b[a-z] (?:is )?(?:even|odd)\b"
    r"|\bmod\b|\boffset\b|%O ",
    re.I,
)
_PROSE = re.compile(r"(?<![\\A-Za-z])(?!sqrt|Sqrt|for\b|binom|Binom|factorial)[A-Za-z]{3}|A\d{6}")
_TERM = re.compile(r"[A-Za-z](?:_|[(\[]\s*(?:\d+\s*[-+]\s*)?[a-z]\s*[-+)\]])")
_ARITHMETIC = re.compile(r"[*+]|[)\]}]\s*(?:[-−]|$)|[-−]\s*\d+[)\]}]")
_EQUALS = re.compile(r"(?<![<>])=")
_CONTINUES = tuple("+-−–*/^=([{,;\\")


def _blank(match: re.Match[str]) -> str:
    return re.sub(r"[^\n]", " ", match[0])


def _is_title(line: str) -> bool:
    formula = _TERM.search(line) and _ARITHMETIC.search(line)
    return bool(_PROSE.search(line)) and not formula and not _MEANINGFUL.search(line)


def cleaned(text: str) -> str:
    """Blank comments, titles, labels and signatures, and put commas between statements."""
    text = text.replace(HYPOTHESIS, " " * len(HYPOTHESIS)).replace("\ufeff", " ").replace("\r", " ")
    text = _SIGNATURE.sub(_blank, _COMMENT.sub(_blank, text))
    text = _INTRODUCTION.sub(lambda m: m[0] if _MEANINGFUL.search(m[0]) else _blank(m), text)
    lines = text.split("\n")
    for i, line in enumerate(lines):
        if line.strip() and not _is_title(line):
            break
        lines[i] = " " * len(line)
    result, has_equals, is_open = [], False, False
    for line in lines:
        clause = re.split(r"[,;]|\b(?:with|and|where)\b", line.strip(), maxsplit=1)[0]
        begins = _EQUALS.search(clause) and not clause.startswith(("=", "&"))
        new = has_equals and not is_open and bool(begins)
        result.append(("," if new else "\n") + line)
        has_equals = has_equals or bool(_EQUALS.search(line))
        is_open = line.rstrip().endswith(_CONTINUES) if line.strip() else is_open
    return "".join(result)[1:]
