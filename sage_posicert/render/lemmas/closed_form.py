"""From an explicit formula to a recurrence."""

from __future__ import annotations

from ...kernel.lemmas.closed_form import ClosedForm
from ...kernel.recurrences import Recurrence
from ..derivations import on_classes, pieces, preliminaries
from ..origins import MOST_SHOWN, renamed_on
from ..page import term
from ..story import Story, definition, explain


@explain.register
def _explain(origin: ClosedForm, story: Story, u: Recurrence) -> str:
    page, text = story.page, preliminaries(origin, story, u)
    if len(origin.others) > MOST_SHOWN:
        text += f"The recurrences of the auxiliary sequences are in {page.file}. "
    else:
        for w, stage in zip(origin.others, origin.stages):
            w = renamed_on(page, u, w)
            text += pieces(story, u, stage.pieces)
            text += f"By its formula, ${term(w)}$ satisfies{definition(page, w)}"
    last = origin.stages[-1]
    return (
        f"{text}{pieces(story, u, last.pieces)}Expressing each shift of the formula for "
        f"${term(u)}$ through the first shifts of its parts"
        f"{on_classes(story, len(last.witnesses))}, and comparing the first values, gives"
        f"{definition(page, u)}"
    )
