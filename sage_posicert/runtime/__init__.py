"""No mathematics: Sage's imports, time limits, progress, files and worker processes."""

GET_SAGE = (
    "sage_posicert needs SageMath. Install it with the pip of Sage's own Python, or, where there "
    "is no Sage, with passagemath: pip install '.[passagemath]'"
)
