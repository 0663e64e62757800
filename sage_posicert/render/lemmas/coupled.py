"""From coupled recurrences, or one with a closed form in it, to a recurrence of one sequence."""

from __future__ import annotations

from ...kernel.lemmas.coupled import Coupled
from ...kernel.recurrences import Recurrence
from ..derivations import on_classes, pieces, preliminaries
from ..origins import renamed_on
from ..story import Story, definition, explain


@explain.register
def _explain(origin: Coupled, story: Story, u: Recurrence) -> str:
    page, several = story.page, bool(origin.others)
    text = preliminaries(origin, story, u) + pieces(story, u, origin.pieces)
    text += "The definition gives each term from earlier ones, so it has only one solution. "
    text += f"That is the sequence with{definition(page, u)}"
    for w in origin.others:
        text += f"It goes with the sequence with{definition(page, renamed_on(page, u, w))}"
    return (
        f"{text}Indeed, put {'these' if several else 'it'} into {'an' if several else 'the'} "
        f"equation of the definition{on_classes(story, len(origin.witnesses[0]))}. The difference "
        "of the two sides then satisfies a linear recurrence, and its first values are zero."
    )
