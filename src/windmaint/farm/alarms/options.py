"""What `monitor` is told: ``farm.scada`` in params.yaml."""

from collections.abc import Mapping

from pydantic import Field, PositiveFloat, field_validator

from windmaint.validation import Day, Frozen


class Watching(Frozen):
    """How to watch a farm. `monitor` describes each field."""

    train_until: Day
    alone: bool = False
    watch: dict[str, str] = Field(default_factory=dict)
    caution: PositiveFloat | None = None
    kinds: dict[str, str] = Field(default_factory=dict)
    statuses: dict[str, str] = Field(default_factory=dict)

    @field_validator("watch", "kinds", "statuses", mode="before")
    @classmethod
    def _keys_are_text(cls, pairs: object) -> object:
        if isinstance(pairs, Mapping):
            return {str(key).strip(): value for key, value in pairs.items()}
        return {} if pairs is None else pairs

    @field_validator("watch")
    @classmethod
    def _free_names(cls, watch: dict[str, str]) -> dict[str, str]:
        for name, header in watch.items():
            if not name or not header.strip():
                raise ValueError("each needs a NAME and a HEADER")
            if name in ("bearing", "oil"):
                raise ValueError(f"{name} is the gearbox's; give --column {name}_temp={header}")
        return watch


class Scada(Watching):
    """The files as well. The other fields are keywords of `monitor`."""

    files: str
    log: str | None = None
