"""What the user says about files that cannot speak for themselves."""

import codecs
from collections.abc import Iterable
from typing import Any, Literal
from zoneinfo import ZoneInfo

from pydantic import Field, ValidationError, field_validator

from windmaint.validation import Frozen, InputError, describe


class ReadOptions(Frozen):
    """What settles a file that cannot speak for itself. `columns` maps our names to headers.

    >>> ReadOptions(decimal=",", columns={"kind": "Art"}).columns
    {'kind': 'Art'}
    """

    decimal: Literal[".", ","] | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    encoding: str | None = None
    sheet: str | None = None
    timezone: str | None = None
    columns: dict[str, str] = Field(default_factory=dict)
    temperature_unit: Literal["C", "F", "K"] | None = None

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            "a".encode(name or "utf-8")
        except LookupError:
            raise ValueError("unknown encoding; try utf-8, utf-16 or cp1252") from None
        return name and codecs.lookup(name).name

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


def read_options(
    options: ReadOptions | None, known: Iterable[Any], **keywords: object
) -> ReadOptions:
    """`options`, overridden by the `keywords` that are not None.

    The keyword ``columns`` may name only `known` columns.
    """
    given = {key: value for key, value in keywords.items() if value is not None}
    try:
        merged = (options or ReadOptions()).replace(**given)
    except ValidationError as error:
        raise InputError(describe(error)) from None
    names = list(dict.fromkeys(column.name for column in known))
    unknown = [name for name in merged.columns if name not in names]
    if unknown and "columns" in given:
        raise InputError(f"columns: {unknown[0]!r} is none of {', '.join(names)}")
    return merged
