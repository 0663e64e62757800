"""No mathematics: Sage's imports, time limits, progress, files and worker processes."""

import logging

GET_SAGE = (
    "sage_posicert needs SageMath. Install it with the pip of Sage's own Python, or, where there "
    "is no Sage, with passagemath: pip install '.[passagemath]'"
)

# Sage 10.9 sets the root logger to INFO, so ours speaks only when it is asked by name.
_logger = logging.getLogger("sage_posicert")
_logger.setLevel(_logger.level or logging.WARNING)
