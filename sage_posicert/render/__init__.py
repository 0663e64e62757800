"""Text, LaTeX, pictures and Lean. Nothing here is trusted."""

from ..runtime.discovery import import_all

import_all(f"{__name__}.lemmas")
