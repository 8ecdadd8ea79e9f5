"""Turn text into numbers. What could mean two things is raised, never guessed."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from windmaint.notes import option
from windmaint.readers.parser.units import CURRENCY, CURRENCY_CODES

MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none", "nat", "-", "–", "—"}
# What databases write for a date that is open, or unknown.
MISSING |= {"9999-12-31", "31.12.9999", "31/12/9999", "12/31/9999", "0000-00-00", "00.00.0000"}
_DECORATION = rf"^({CURRENCY}|{CURRENCY_CODES})(\. )?|({CURRENCY}|{CURRENCY_CODES})\.?$|[$€£¥₹]"
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # East Asian digits
_GROUP_GAP = "(\\d)[ '’\u00a0\u202f\u2009](\\d\\d\\d)"
_WRITTEN_WITH = {
    mark: rf"[+-]?((\d+|[1-9]\d?\d?([{other}]\d\d\d?)*[{other}]\d\d\d)([{mark}]\d*)?"
    rf"|[{mark}]\d+)(e[+-]?\d+)?"
    for mark, other in (".,", ",.")
}


class AmbiguousError(ValueError):
    """The value at `position` can be read in two ways."""

    def __init__(self, position: int, message: str) -> None:
        super().__init__(message)
        self.position = position


def number_candidates(text: pd.Series) -> pd.DataFrame:
    """Each value with a decimal point (column ``.``) and a decimal comma; NaN where impossible."""
    if text.str.fullmatch(r"[0-9]{1,15}").all():  # Most columns of most tables.
        return pd.DataFrame(dict.fromkeys(".,", text.astype(float)))
    text = (
        text.str.translate(_FULL_WIDTH)
        .str.lower()
        .str.replace("−", "-")
        .str.replace(_DECORATION, "", regex=True)
    )
    text = text.str.strip().str.lstrip("'").str.replace("^([+-]) +", r"\1", regex=True)
    text = text.str.replace(r"^\((.+)\)$|^(.+)-$", r"-\1\2", regex=True)  # as accountants write
    for _ in range(2):  # Neighbouring matches share a digit.
        text = text.str.replace(_GROUP_GAP, r"\1\2", regex=True)
    candidates = {}
    for mark, other in (".,", ",."):
        plain = text.where(text.str.fullmatch(_WRITTEN_WITH[mark]))
        plain = plain.str.replace(other, "").str.replace(mark, ".")
        candidates[mark] = plain.astype(float).replace([np.inf, -np.inf], np.nan)
    return pd.DataFrame(candidates)


def decimal_marks(candidates: pd.DataFrame) -> set[str]:
    """The marks that some value can only be read with."""
    known = candidates.notna()
    return {mark for mark, other in (".,", ",.") if (known[mark] & ~known[other]).any()}


def numbers(candidates: pd.DataFrame, marks: set[str], plain_point: bool) -> pd.Series:
    """One reading of each. With `plain_point`, a lone 1.234 is taken as a decimal."""
    point, comma = candidates["."], candidates[","]
    if marks == {","}:
        return comma.fillna(point)
    unclear = (point - comma).abs() > 0
    if plain_point and not marks:
        unclear &= point.abs() > comma.abs()
    if marks != {"."} and unclear.any():
        raise _two_numbers(candidates, int(unclear.argmax()))
    return point.fillna(comma)


def doubt_thousands(
    text: pd.Series, candidates: pd.DataFrame, read: pd.Series, all_text: Iterable[pd.Series]
) -> None:
    """Raise if a large amount such as 150.000 was `read` as 150 on too little evidence.

    `all_text` holds each column of numbers in the file. People write 2.5 beside 150.000, so a zero
    at the end is believed only if the file writes other numbers with three decimals.
    """
    doubtful = read.abs() < np.fmax(candidates["."].abs(), candidates[","].abs())
    if not doubtful.any():
        return
    others = pd.concat(list(all_text))
    one_way = number_candidates(others).notna().sum(axis=1) == 1
    if (others.str.contains(r"(?:^0|\d{4})[.,]\d{3}\D*$") & one_way).any():
        return
    if one_way.any() or others.str.fullmatch(r"\d{4,}").any():
        doubtful &= text.str.contains(r"0\D*$")
    if doubtful.any():
        raise _two_numbers(candidates, int(doubtful.argmax()))


def _two_numbers(candidates: pd.DataFrame, at: int) -> AmbiguousError:
    point, comma = candidates.iloc[at]
    return AmbiguousError(
        at,
        f"may be {point:.15g} or {comma:.15g}; give {option('decimal', '.')} or "
        f"{option('decimal', ',')}",
    )
