"""What `fit` is told: ``farm.history`` in params.yaml."""

from collections.abc import Mapping

from pydantic import Field, field_validator

from windmaint.readers.tables.logs import KINDS, STATUSES, check_meanings
from windmaint.validation import Day, Frozen


class Fitting(Frozen):
    """How to take a log. `fit` describes each field."""

    until: Day
    merge_days: int = Field(0, ge=0)
    kinds: dict[str, str] = Field(default_factory=dict)
    statuses: dict[str, str] = Field(default_factory=dict)
    same: dict[str, str] = Field(default_factory=dict)
    assume_original: bool = False

    @field_validator("kinds", "statuses", "same", mode="before")
    @classmethod
    def _codes_are_text(cls, meanings: object) -> object:
        if isinstance(meanings, Mapping):
            return {str(word): meaning for word, meaning in meanings.items()}
        return {} if meanings is None else meanings

    @field_validator("kinds")
    @classmethod
    def _known_kinds(cls, kinds: dict[str, str]) -> dict[str, str]:
        check_meanings(kinds, KINDS, "--kind")
        return kinds

    @field_validator("statuses")
    @classmethod
    def _known_statuses(cls, statuses: dict[str, str]) -> dict[str, str]:
        check_meanings(statuses, STATUSES, "--status")
        return statuses


class History(Fitting):
    """The files as well. The fields are keywords of `fit`."""

    log: str
    fleet: str
    costs: str
    merge_days: int = Field(0, ge=0, le=365)
