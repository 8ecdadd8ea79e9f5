"""What the user says about files that cannot speak for themselves."""

import codecs
from typing import Annotated, Literal
from zoneinfo import ZoneInfo

from pydantic import Field, field_validator

from windmaint.validation import Frozen, Shell


class TableOptions(Frozen):
    """What settles a file that can be read in more than one way."""

    columns: Annotated[dict[str, str], Shell(dict, "NAME=HEADER")] = Field(
        default_factory=dict, description="Your header for one of our columns."
    )
    decimal: Annotated[Literal[".", ","] | None, Shell(str, ".|,")] = Field(
        None, description="The decimal mark, if the file leaves it unclear."
    )
    date_order: Annotated[Literal["dmy", "mdy", "ymd"] | None, Shell(str, "dmy|mdy|ymd")] = Field(
        None, description="The order of day, month and year, if the file leaves it unclear."
    )
    encoding: str | None = Field(None, description="The encoding of text files, such as cp1250.")
    sheet: str | None = Field(None, description="The sheet to read, if several of a workbook fit.")

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            "a".encode(name or "utf-8")
        except LookupError:
            raise ValueError("unknown encoding; try utf-8, utf-16 or cp1252") from None
        return name and codecs.lookup(name).name


class ReadOptions(TableOptions):
    """What settles a file that can be read in more than one way. SCADA files use all the fields.

    >>> ReadOptions(decimal=",", columns={"kind": "Art"}).columns
    {'kind': 'Art'}
    """

    timezone: Annotated[str | None, Shell(str, "ZONE")] = Field(
        None, description="The time zone of stamps that carry no offset."
    )
    temperature_unit: Annotated[Literal["C", "F", "K"] | None, Shell(str, "C|F|K")] = Field(
        None, description="The unit of temperatures whose headers state none."
    )

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str | None) -> str | None:
        if name is not None and not is_zone(name):
            raise ValueError("unknown time zone; use a name such as Europe/Paris or UTC")
        return name

    @field_validator("temperature_unit", mode="before")
    @classmethod
    def _any_case(cls, unit: object) -> object:
        return unit.upper().lstrip("°") if isinstance(unit, str) else unit


def is_zone(name: str) -> bool:
    """Whether `name` is a time zone, such as Europe/Paris."""
    try:
        return bool(ZoneInfo(name))
    except (KeyError, ValueError, OSError):
        return False
