"""The options of `fit`."""

from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from windmaint.farm.options import CommandOptions, LogWords, Table, Tables
from windmaint.validation import DAY, Day, Pairs, Shell


class Fitting(LogWords):
    """How to take a log."""

    until: Annotated[Day, DAY] = Field(description="The last day of the records.")
    merge_days: int = Field(
        0, ge=0, description="Entries for one part within this many days are one repair."
    )
    same: Annotated[Pairs, Shell(dict, "NAME=COMPONENT")] = Field(
        default_factory=dict, description="Another name of a component, such as GBX for Gearbox."
    )
    assume_original: bool = Field(
        False, description="Assume that no part was renewed before the records begin."
    )


class FitOptions(Fitting, CommandOptions):
    """The arguments of the function and of the command."""

    POSITIONAL = ("log", "fleet", "until", "costs")
    log: Tables = Field(
        description="Work-order logs, or folders of them, with the columns turbine, component "
        "and date, and optionally kind, status and position."
    )
    fleet: Table = Field(
        description="Every turbine, with or without failures, and the day it was commissioned."
    )
    costs: Annotated[Any, Shell(Path, "COMPONENTS")] = Field(
        None, description="Each component's costs and quantity. With them, plan takes the result."
    )


class History(Fitting):
    """``farm.history`` in params.yaml. The fields are keywords of `fit`, with paths for tables."""

    log: str
    fleet: str
    costs: str
    merge_days: int = Field(0, ge=0, le=365)
