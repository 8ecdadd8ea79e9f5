"""SCADA exports, as one clean series for each turbine and an account of all that was set aside.

The steps, each a module: find the files (`readers.finding`); find the header (`heading`); name the
columns (`naming`, `layout`, `identity`); decode the cells (`cells`); reshape (`parts`); tell the
turbines apart (`grouping`); convert units (`units`, `power`); join (`joining`); and screen
(`screening`). `fleet` and `turbine` run them in turn.
"""

from windmaint.monitoring.signals import SIGNALS
from windmaint.readers.scada.cleaning import clean as clean
from windmaint.readers.scada.fleet import MAX_ROWS as MAX_ROWS
from windmaint.readers.scada.fleet import Fleet as Fleet
from windmaint.readers.scada.fleet import open_scada as open_scada
from windmaint.readers.scada.fleet import read_scada as read_scada
from windmaint.readers.scada.records import Records as Records
from windmaint.readers.scada.turbine import Turbine as Turbine
from windmaint.readers.tables.columns import Column

# What --column can name.
SCADA = (
    Column("timestamp", "date"),
    *(Column(name, "number", required=name in ("power", "ambient_temp")) for name in SIGNALS),
    *(Column(name, "text", required=False) for name in ("turbine", "time", "tag", "value", "unit")),
)
