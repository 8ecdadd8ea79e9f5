"""Frozen, validated parameters, and the one error that bad input raises."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from typing import Annotated, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError


def _without_time(moment: object) -> object:
    return moment.isoformat()[:10] if isinstance(moment, datetime) else moment


def _with_text_keys(pairs: object) -> object:
    """YAML reads a code such as 10 as a number."""
    if isinstance(pairs, Mapping):
        return {str(key).strip(): value for key, value in pairs.items()}
    return {} if pairs is None else pairs


Day = Annotated[
    date, Field(ge=date(1900, 1, 1), le=date(2200, 1, 1)), BeforeValidator(_without_time)
]
Pairs = Annotated[dict[str, str], BeforeValidator(_with_text_keys)]


@dataclass(frozen=True)
class Shell:
    """How the shell takes an option: as this `type`, shown as `metavar`. None is not at all."""

    type: object
    metavar: str | None = None


DAY = Shell(datetime, "YYYY-MM-DD")
PYTHON_ONLY = Shell(None)


class InputError(ValueError):
    """Something that the user supplied is wrong; the message says what and where."""


class Frozen(BaseModel):
    """Immutable parameters that refuse unknown keys and non-finite numbers."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def replace(self, **changes: object) -> Self:
        """A validated copy with some fields changed."""
        return self.model_validate({**dict(self), **changes})


def describe(error: ValidationError, *prefix: str) -> str:
    """One line for each problem, starting with its dotted key."""
    lines = []
    for problem in error.errors():
        key = ".".join([*prefix, *map(str, problem["loc"])])
        message = problem["msg"].removeprefix("Value error, ")
        if problem["type"] == "extra_forbidden":
            message = "unknown key; check its spelling"
        elif not isinstance(problem["input"], dict):
            message += f" (got {problem['input']!r})"
        lines.append(f"{key}: {message}")
    return "\n".join(lines)
