"""The methods that hold up, on an analyst's own tables or files: `fit`, `plan` and `monitor`."""

from typing import TYPE_CHECKING

from windmaint import lazy

if TYPE_CHECKING:
    from windmaint.farm.alarms.run import monitor
    from windmaint.farm.lifetimes.run import fit
    from windmaint.farm.planning.run import plan

__all__ = ["fit", "monitor", "plan"]
__getattr__, __dir__ = lazy.exports(__name__)
