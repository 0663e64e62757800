"""Removing what surrounds pasted mathematics. It is blanked, so that the columns stay right."""

from __future__ import annotations

import re

from ..printing import HYPOTHESIS

_COMMENT = re.compile(r"#.*|^[ \t]*%[A-Z] A\d{6}|^[ \t]*(?:%|//).*|\\(?:begin|end)\{\w+\*?\}", re.M)
_SIGNATURE = re.compile(
    r"(?<=[.\s])[-–—] _?[A-Z][^=\n]{2,60}, [A-Z][a-z]{2} \d\d? \d{4}\.?[ \t]*$", re.M
)
_INTRODUCTION = re.compile(
    r"^[ \t]*(?:[A-Za-z][^=:\n]{0,120}:(?!=)"
    r"|(?:(?:conjecture|empirical|d-finite|p-finite|holonomic|with|recurrence|sequence)\b[ ,]*)+)",
    re.I | re.M,
)
_PROSE = re.compile(r"(?<![\\A-Za-z])(?!sqrt|Sqrt|for\b|binom|Binom|factorial)[A-Za-z]{3}|A\d{6}")
_TERM = re.compile(r"[A-Za-z](?:_|[(\[]\s*(?:\d+\s*[-+]\s*)?[a-z]\s*[-+)\]])")
_CONTINUES = tuple("+-−–*/^=([{,;\\")


def _blank(match: re.Match[str]) -> str:
    return re.sub(r"[^\n]", " ", match[0])


def cleaned(text: str) -> str:
    """Blank comments, titles, labels and signatures, and put commas between statements."""
    text = text.replace(HYPOTHESIS, " " * len(HYPOTHESIS)).replace("\ufeff", " ").replace("\r", " ")
    for pattern in (_COMMENT, _SIGNATURE, _INTRODUCTION):
        text = pattern.sub(_blank, text)
    lines = text.split("\n")
    for i, line in enumerate(lines):
        title = _PROSE.search(line) and not set(line) & set("=>≥") and not _is_formula(line)
        if line.strip() and not title:
            break
        lines[i] = " " * len(line)
    result, statement = [], ""
    for line in lines:
        ended = "=" in statement and not statement.rstrip().endswith(_CONTINUES)
        new = ended and "=" in line and not line.lstrip().startswith(("=", "&"))
        result.append(("," if new else "\n") + line)
        statement = line if new else statement + line
    return "".join(result)[1:]


def _is_formula(line: str) -> bool:
    """Say whether a line with words in it holds arithmetic on terms, and so is no title."""
    return bool(_TERM.search(line) and re.search(r"[*+]|[)\]}]\s*[-−]|[-−]\s*\d+[)\]}]", line))
