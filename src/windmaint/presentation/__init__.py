"""How results look: figures, tables, sentences, pages and exported files."""

from typing import TYPE_CHECKING

from windmaint import lazy

if TYPE_CHECKING:
    from windmaint.presentation.display import say, show, show_text
    from windmaint.presentation.prose import about, at_least
    from windmaint.presentation.style import new_figure

__all__ = ["about", "at_least", "new_figure", "say", "show", "show_text"]
__getattr__, __dir__ = lazy.exports(__name__)
