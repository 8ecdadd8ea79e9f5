"""Users' files in, validated tables out. docs/inputs.md and docs/scada.md describe the formats."""

from typing import TYPE_CHECKING

from windmaint import lazy

if TYPE_CHECKING:
    from windmaint.readers.options import ReadOptions
    from windmaint.readers.scada.fleet import read_scada
    from windmaint.readers.scada.records import Records
    from windmaint.readers.tables.components import read_components
    from windmaint.readers.tables.fleets import read_fleet
    from windmaint.readers.tables.logs import read_log
    from windmaint.readers.tables.schedules import read_schedule
    from windmaint.readers.tables.table import Table

__all__ = [
    "ReadOptions",
    "Records",
    "Table",
    "read_components",
    "read_fleet",
    "read_log",
    "read_scada",
    "read_schedule",
]
__getattr__, __dir__ = lazy.exports(__name__)
