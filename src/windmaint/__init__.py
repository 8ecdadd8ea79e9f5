"""A reproducible research compendium on wind-turbine maintenance.

The public interface is the names in each subpackage's ``__all__``.
"""

from windmaint import aliases
from windmaint import sources as sources

aliases.install()
