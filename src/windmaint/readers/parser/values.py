"""Turn text into numbers and dates. What could mean two things is raised, never guessed."""

import re
import warnings
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime

import numpy as np
import pandas as pd
from dateutil import parser

from windmaint.readers.names import fold
from windmaint.readers.parser.units import CURRENCY, CURRENCY_CODES

MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none", "nat", "-", "–", "—"}
# What databases write for a date that is open, or unknown.
MISSING |= {"9999-12-31", "31.12.9999", "31/12/9999", "12/31/9999", "0000-00-00", "00.00.0000"}
UNCLEAR_ORDER = "can be read in more than one order; give --date-order dmy, mdy or ymd"
DAY_NUMBER = r"[2-7]\d{4}([.,]\d+)?"  # as a spreadsheet counts days
_DECORATION = rf"^({CURRENCY}|{CURRENCY_CODES})(\. )?|({CURRENCY}|{CURRENCY_CODES})\.?$|[$€£¥₹]"
# German, French, Spanish, Italian, Portuguese, Dutch and Danish, where English would not do.
_MONTHS = {
    "jan": "januar janner janvier janv enero ene gennaio gen janeiro januari",
    "feb": "februar fevrier fevr fev febrero febbraio fevereiro februari",
    "mar": "marz maerz mrz mars marzo marco maart mrt marts",
    "apr": "avril avr abril abr aprile",
    "may": "mai mayo maggio mag maio mei maj",
    "jun": "juni juin junio giugno giu junho",
    "jul": "juli juillet juil julio luglio lug julho",
    "aug": "aout agosto ago augustus augusti",
    "sep": "septembre septiembre settembre set setembro",
    "oct": "oktober okt octobre octubre ottobre ott outubro out",
    "nov": "novembre noviembre novembro",
    "dec": "dezember dez decembre diciembre dic dicembre dezembro",
}
_IN_ENGLISH = {word: month for month, spelt in _MONTHS.items() for word in spelt.split()}
_IN_ENGLISH["de"] = ""
_GROUP_GAP = "(\\d)[ '’\u00a0\u202f\u2009](\\d\\d\\d)"
_WRITTEN_WITH = {
    mark: rf"[+-]?((\d+|[1-9]\d?\d?([{other}]\d\d\d?)*[{other}]\d\d\d)([{mark}]\d*)?"
    rf"|[{mark}]\d+)(e[+-]?\d+)?"
    for mark, other in (".,", ",.")
}
_STAMP = re.compile(
    r"^(?P<first>\d{1,4})(?P<mark>[-/.]) ?(?P<second>\d\d?)[-/.] ?(?P<third>\d{1,4})\.?"
    r"(?:[t ,_]+(?P<hour>\d\d?)[:.](?P<minute>[0-5]\d)(?:[:.](?P<sec>[0-5]\d)(?P<part>[.,]\d+)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)?)?"
    r" ?(?P<utc>z|utc|gmt)?(?:(?P<sign>[+-])(?P<east>[01]?\d):?(?P<east_minutes>[0-5]\d)?)?$"
)


class AmbiguousError(ValueError):
    """The value at `position` can be read in two ways."""

    def __init__(self, position: int, message: str) -> None:
        super().__init__(message)
        self.position = position


def number_readings(text: pd.Series) -> pd.DataFrame:
    """Each value with a decimal point (column ``.``) and a decimal comma; NaN where impossible."""
    if text.str.fullmatch(r"[0-9]{1,15}").all():  # Most columns of most tables.
        return pd.DataFrame(dict.fromkeys(".,", text.astype(float)))
    text = text.str.lower().str.replace("−", "-").str.replace(_DECORATION, "", regex=True)
    text = text.str.strip().str.lstrip("'").str.replace("^([+-]) +", r"\1", regex=True)
    text = text.str.replace(r"^\((.+)\)$|^(.+)-$", r"-\1\2", regex=True)  # as accountants write
    for _ in range(2):  # Neighbouring matches share a digit.
        text = text.str.replace(_GROUP_GAP, r"\1\2", regex=True)
    readings = {}
    for mark, other in (".,", ",."):
        plain = text.where(text.str.fullmatch(_WRITTEN_WITH[mark]))
        plain = plain.str.replace(other, "").str.replace(mark, ".")
        readings[mark] = plain.astype(float).replace([np.inf, -np.inf], np.nan)
    return pd.DataFrame(readings)


def decimal_marks(readings: pd.DataFrame) -> set[str]:
    """The marks that some value can only be read with."""
    known = readings.notna()
    return {mark for mark, other in (".,", ",.") if (known[mark] & ~known[other]).any()}


def numbers(readings: pd.DataFrame, marks: set[str], plain_point: bool) -> pd.Series:
    """One reading of each. With `plain_point`, a lone 1.234 is taken as a decimal."""
    point, comma = readings["."], readings[","]
    if marks == {","}:
        return comma.fillna(point)
    unclear = (point - comma).abs() > 0
    if plain_point and not marks:
        unclear &= point.abs() > comma.abs()
    if marks != {"."} and unclear.any():
        raise _two_numbers(readings, int(unclear.argmax()))
    return point.fillna(comma)


def doubt_thousands(
    text: pd.Series, readings: pd.DataFrame, read: pd.Series, all_text: Iterable[pd.Series]
) -> None:
    """Raise if a large amount such as 150.000 was `read` as 150 on too little evidence.

    `all_text` holds each column of numbers in the file. People write 2.5 beside 150.000, so a zero
    at the end is believed only if the file writes other numbers with three decimals.
    """
    doubtful = read.abs() < np.fmax(readings["."].abs(), readings[","].abs())
    if not doubtful.any():
        return
    others = pd.concat(list(all_text))
    one_way = number_readings(others).notna().sum(axis=1) == 1
    if (others.str.contains(r"(?:^0|\d{4})[.,]\d{3}\D*$") & one_way).any():
        return
    if one_way.any() or others.str.fullmatch(r"\d{4,}").any():
        doubtful &= text.str.contains(r"0\D*$")
    if doubtful.any():
        raise _two_numbers(readings, int(doubtful.argmax()))


def _two_numbers(readings: pd.DataFrame, at: int) -> AmbiguousError:
    point, comma = readings.iloc[at]
    return AmbiguousError(
        at, f"may be {point:.15g} or {comma:.15g}; give --decimal . or --decimal ,"
    )


def date_fields(text: pd.Series, from_1904: bool = False) -> pd.DataFrame:
    """The parts of each date and time, as written. Day numbers count from 1900, or `from_1904`."""
    day_zero = pd.Timestamp("1904-01-01" if from_1904 else "1899-12-30")
    text = text.str.lower().str.lstrip("'").str.replace("[ \u00a0\u202f]+", " ", regex=True)
    fields = text.str.extract(_STAMP)
    if (other := fields["first"].isna() & ~text.isin(MISSING)).any():
        rewritten = text[other].map(lambda cell: _as_iso(cell, day_zero))
        fields[other] = rewritten.astype(str).str.extract(_STAMP)
    words = ["mark", "half", "utc", "sign"]
    digits = fields.drop(columns=words).assign(part=fields.part.str.replace(",", "."))
    return digits.astype(float).join(fields[words])


def _as_iso(text: str, day_zero: pd.Timestamp) -> str:
    """A date with a month's name, without separators, or as a spreadsheet's or Unix's number."""
    with suppress(ValueError, OverflowError, Warning), warnings.catch_warnings(action="error"):
        if re.fullmatch(DAY_NUMBER, text):
            days = pd.Timedelta(days=float(text.replace(",", ".")))
            return str((day_zero + days).round("s"))
        if re.fullmatch(r"1\d{9}(\d{3})?", text):
            return str(pd.Timestamp(int(text[:10]), unit="s", tz="UTC"))
        if eastern := re.fullmatch(r"(\d{4}) ?[年년] ?(\d+) ?[月월] ?(\d+) ?[日일](.*)", text):
            return "{}-{}-{}{}".format(*eastern.groups())
        text = re.sub("[a-z]+", lambda word: _IN_ENGLISH.get(word[0], word[0]), fold(text))
        if re.search(r"^(19|20)\d{6}|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec", text):
            # Two defaults disagree if the text leaves out its year, month or day.
            both = {
                parser.parse(text, default=datetime(2000 + n, n, n), dayfirst=text[2:3] in "- ")
                for n in (1, 2)
            }
            return str(both.pop()) if len(both) == 1 else ""
    return ""


def date_orders(fields: pd.DataFrame) -> set[str]:
    """The orders that some date can only be read in."""
    year_last = fields[fields["first"] <= 31]
    proofs = {"dmy": year_last["first"] > 12, "mdy": year_last.second > 12}
    return {order for order, proof in proofs.items() if proof.any()}


def dates(fields: pd.DataFrame, orders: set[str], given: bool) -> tuple[pd.Series, pd.Series]:
    """Each wall-clock time, and its minutes east of UTC where it states them."""
    first, second, third = fields["first"], fields.second, fields.third
    year_last = (first <= 31) & (orders != {"ymd"})
    # Dotted dates are day-first everywhere, but 17-08-11 may begin or end with its year.
    unclear = (first != second) & (fields.mark != ".") & (len(orders) != 1)
    unclear = year_last & (unclear | ((third < 100) & (fields.mark == "-"))) & (not given)
    if unclear.any():
        raise AmbiguousError(int(unclear.argmax()), UNCLEAR_ORDER)
    day, month = (second, first) if orders == {"mdy"} else (first, second)
    year = third.where(year_last, first)
    year = year.where(year >= 100, year + np.where(year < 70, 2000, 1900))
    parts = {
        "year": year,
        "month": month.where(year_last, second),
        "day": day.where(year_last, third),
    }
    hour = fields.hour.where(fields.half.isna(), fields.hour % 12 + 12 * (fields.half == "p"))
    valid = year.between(1900, 2200) & ~(hour > 24) & (parts["day"] <= 31)
    midnight = pd.to_datetime(pd.DataFrame(parts)[valid], errors="coerce").reindex(fields.index)
    seconds = 3600 * hour.fillna(0) + 60 * fields.minute.fillna(0) + fields.sec.fillna(0)
    clock = pd.to_timedelta((seconds + fields.part.fillna(0)).round(), unit="s")
    east = (60 * fields.east + fields.east_minutes.fillna(0)) * np.where(fields.sign == "-", -1, 1)
    return (midnight + clock).dt.as_unit("s"), east.mask(east.isna() & fields.utc.notna(), 0)
