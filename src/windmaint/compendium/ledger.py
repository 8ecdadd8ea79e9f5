"""Published claims, and the rule that turns each into a verdict."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, Literal, get_args

import pandas as pd
from pydantic import BaseModel

from windmaint.compendium import recording
from windmaint.compendium.project import index_files

VERDICTS = (
    "reproduced",
    "reproduced_after_correction",
    "underspecified",
    "not_reproduced",
    "not_testable",
)
Tier = Literal["headline", "supporting", "cell"]
TIERS = get_args(Tier)
REFERENCE_SEED = 2026


def tolerance_of(published: str, approximate: bool = False) -> float:
    """1% (5% if `approximate`), or half a unit of the last printed digit if that is larger.

    >>> tolerance_of("200"), tolerance_of("3.5e6")
    (2.0, 50000.0)
    """
    value = Decimal(published)
    half_digit = Decimal(5).scaleb(int(value.as_tuple().exponent) - 1)
    return float(max(abs(value) * (5 if approximate else 1) / 100, half_digit))


@dataclass(frozen=True)
class Claim:
    """A result that a paper states, beside ours.

    `published` is text, because its last digit sets the tolerance: write 3.5 million as
    ``"3.5e6"``. `approximate` marks a value that the paper reads off a plot or calls approximate.
    `ratio_of` holds the two printed numbers that a published ratio divides.

    `readings` holds the result under every interpretation tried of what the paper leaves open. A
    claim that is `our_question` is no statement of the paper, and is left out of every count.

    >>> Claim("raza.x", "Table 1", "A cost", "EUR", "100", 100.4).verdict
    'reproduced'
    >>> Claim("raza.x", "Table 1", "A cost", "EUR", "100", 90, note="…", readings=(90, 100)).verdict
    'underspecified'
    """

    id: str
    location: str
    quantity: str
    unit: str
    published: str
    recomputed: float | None = None
    corrected: float | None = None
    note: str = ""
    approximate: bool = False
    testable: bool = True
    tier: Tier = "supporting"
    readings: Sequence[float] = ()
    ratio_of: tuple[str, str] | None = None
    our_question: bool = False

    def __post_init__(self) -> None:
        if self.tier not in TIERS:
            raise ValueError(f"{self.id}: the tier must be one of {', '.join(TIERS)}")
        if self.testable and self.recomputed is None:
            raise ValueError(f"{self.id}: a testable claim needs a recomputed value")
        if self.verdict != "reproduced" and not self.note:
            raise ValueError(f"{self.id}: the verdict {self.verdict} needs a note")

    @property
    def tolerance(self) -> float:
        """That of the printed value; for a ratio, at least what its two inputs are allowed."""
        own = tolerance_of(self.published, self.approximate)
        if self.ratio_of is None:
            return own
        inherited_share = sum(tolerance_of(text) / abs(float(text)) for text in self.ratio_of)
        return max(own, inherited_share * abs(float(self.published)))

    @property
    def readings_held(self) -> int:
        return sum(self.matches(value) for value in self.readings)

    @property
    def verdict(self) -> str:
        if not self.testable:
            return "not_testable"
        held = self.readings_held
        if held == len(self.readings) and self.matches(self.recomputed):
            return "reproduced"
        if held in (0, len(self.readings)) and self.matches(self.corrected):
            return "reproduced_after_correction"
        if held or self.matches(self.recomputed):
            return "underspecified"
        return "not_reproduced"

    def matches(self, value: float | None) -> bool:
        """Whether `value` is within the tolerance of the published one."""
        # The slack keeps a value exactly on the limit from falling to rounding error.
        limit = self.tolerance * (1 + 1e-9)
        return value is not None and bool(abs(value - float(self.published)) <= limit)


def statement(
    id: str,
    location: str,
    quantity: str,
    holds: bool | None,
    note: str,
    *,
    tier: Tier = "supporting",
    readings: Iterable[bool] = (),
    our_question: bool = False,
) -> Claim:
    """A ranking or an inequality, recorded as 1 if it `holds`. None means it cannot be tested.

    >>> statement("singh.x", "Section V", "GA beats PSO", True, "").verdict
    'reproduced'
    """
    return Claim(
        id,
        location,
        quantity,
        unit="1 = true",
        published="1",
        recomputed=None if holds is None else float(holds),
        note=note,
        testable=holds is not None,
        tier=tier,
        readings=tuple(map(float, readings)),
        our_question=our_question,
    )


def unless_changed(claims: Iterable[Claim], seed: int, *settings: BaseModel) -> list[Claim]:
    """Withhold the verdicts if a reader changed the seed or any of `settings` from its default.

    For claims that rest on a search too slow to repeat at the reference settings. All other
    claims are computed from the paper's own inputs, whatever params.yaml says.
    """
    changed = [] if seed == REFERENCE_SEED else ["seed"]
    for section in settings:
        changed += _changed_keys(section.model_dump(), type(section)().model_dump())
    if not changed:
        return list(claims)
    note = f"No verdict: this run departs from the reference settings in {', '.join(changed)}."
    return [
        replace(claim, testable=False, corrected=None, readings=(), note=note) for claim in claims
    ]


def _changed_keys(given: dict[str, Any], reference: dict[str, Any]) -> Iterator[str]:
    for key, value in given.items():
        if isinstance(value, dict) and isinstance(reference.get(key), dict):
            yield from (f"{key}.{inner}" for inner in _changed_keys(value, reference[key]))
        elif value != reference.get(key):
            yield key


def paper_of(claim_id: str) -> str:
    """The key of the paper whose first author opens the id, from the papers' indexes.

    >>> paper_of("raza.optimal_interval")
    'raza2019'
    """
    author = claim_id.partition(".")[0]
    for path in index_files():
        with recording.paused(), path.open(encoding="utf-8-sig") as file:
            paper = next(csv.DictReader(file))["paper"]
        if author in (paper, paper.rstrip("0123456789")):
            return paper
    raise ValueError(f"{claim_id}: no data/<study>/index.csv names a paper by {author}")


def to_table(claims: Iterable[Claim], notebook: str) -> pd.DataFrame:
    """Rows in the format of ``results/claims.csv``."""
    rows = [
        {
            "id": claim.id,
            "paper": paper_of(claim.id),
            "location": claim.location,
            "quantity": claim.quantity,
            "unit": claim.unit,
            "published": float(claim.published),
            "tolerance": claim.tolerance,
            "recomputed": claim.recomputed,
            # Only a correction that explains the published value is a finding.
            "corrected": claim.corrected if claim.verdict == VERDICTS[1] else None,
            "verdict": claim.verdict,
            "note": claim.note,
            "notebook": f"notebooks/{notebook}.ipynb",
            "tier": claim.tier,
            "readings_tried": len(claim.readings) or None,
            "readings_held": claim.readings_held if len(claim.readings) else None,
            "asked_by": "windmaint" if claim.our_question else "paper",
        }
        for claim in claims
    ]
    numbers = ["recomputed", "corrected", "readings_tried", "readings_held"]
    return pd.DataFrame(rows).astype(dict.fromkeys(numbers, float))


def merge(parts: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Join the notebooks' rows into the ledger, paper by paper."""
    ledger = pd.concat(parts, ignore_index=True)
    repeated = ledger.id[ledger.id.duplicated()]
    if len(repeated):
        raise ValueError(f"Claimed more than once: {', '.join(repeated)}")
    first_notebook = ledger.groupby("paper").notebook.transform("min")
    return ledger.loc[first_notebook.sort_values(kind="stable").index].reset_index(drop=True)


def verdict_counts(ledger: pd.DataFrame, tier: Tier | None = None) -> pd.DataFrame:
    """Papers by verdicts, over the papers' own statements of one `tier`, or of all."""
    counted = ledger[ledger.asked_by == "paper"]
    if tier:
        counted = counted[counted.tier == tier]
    counts = pd.crosstab(counted.paper, counted.verdict)
    return counts.reindex(index=ledger.paper.unique(), columns=list(VERDICTS), fill_value=0)


def verdict_table(rows: pd.DataFrame) -> pd.DataFrame:
    """Some `rows` of the ledger as a reader wants them: headlines first, and verdicts in words."""
    rows = rows.sort_values("tier", key=lambda tiers: tiers.map(TIERS.index), kind="stable")
    table = rows[["quantity", "tier", "unit", "published", "recomputed", "corrected"]].copy()
    table["readings_held"] = [
        f"{row.readings_held:.0f} of {row.readings_tried:.0f}" if row.readings_tried > 0 else None
        for row in rows.itertuples()
    ]
    table["verdict"] = rows.verdict.str.replace("_", " ")
    table.loc[rows.asked_by != "paper", "verdict"] = "our question, not the paper's claim"
    return table.dropna(axis=1, how="all")
