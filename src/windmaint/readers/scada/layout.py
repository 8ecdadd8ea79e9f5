"""Work out what each column of a table is for, from its header and from what stands under it."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from windmaint.readers.parser import signal_names
from windmaint.readers.parser import vocabulary as known
from windmaint.readers.parser.cells import Batch
from windmaint.readers.parser.header import DATE, NUMBER, Heading, role_key
from windmaint.readers.parser.signal_names import Meaning
from windmaint.readers.scada.filenames import signal_in_name
from windmaint.validation import InputError

ROLES = ("timestamp", "time", "turbine", "tag", "value", "unit")
_CLOCK = re.compile(
    r"(?i)(1899-12-3\d |190[04]-01-01 |0 days )?"  # as spreadsheets and pandas write no day
    r"\d\d?[:h]\d\d[\d:.,]* ?([ap]\.?m\.?)? ?(z|[+-][\d:]+)?"
)
_MAX_SPARE = 60  # columns that are read only to see what they hold


@dataclass
class Layout:
    """Columns by position. Either `series` names the signals, or `tag` does, row by row.

    `values` maps each column of a tag's readings to the turbine in its header, if any. Where a
    column tells means from other statistics, it is `statistic`.
    """

    date: list[int]
    clock: list[int] = field(default_factory=list)
    turbine: list[int] = field(default_factory=list)
    series: dict[int, Meaning] = field(default_factory=dict)
    tag: int | None = None
    values: dict[int, str] = field(default_factory=dict)
    unit: int | None = None
    statistic: int | None = None
    spare: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def numbers(self) -> list[int]:
        return [*self.series, *self.values]

    def used(self) -> list[int]:
        single = [at for at in (self.tag, self.unit, self.statistic) if at is not None]
        return sorted({*self.date, *self.clock, *self.turbine, *self.numbers(), *single})


def signals_chosen(chosen: Mapping[str, str]) -> dict[str, str]:
    """The user's headers for signals, without those for the other columns."""
    return {name: header for name, header in chosen.items() if name not in ROLES}


def from_heading(heading: Heading, chosen: Mapping[str, str]) -> Layout:
    """All that the header and the first rows settle. `spare` columns need a longer look."""
    headers = heading.headers
    turbine = _chosen(headers, chosen, "turbine")
    if turbine is None:
        turbine = _best_turbine_header(headers)
    layout = Layout(_date_columns(heading, chosen), turbine=[] if turbine is None else [turbine])
    layout.clock = _clock_columns(heading, layout, chosen)
    layout.tag = _chosen(headers, chosen, "tag")
    layout.unit = _chosen(headers, chosen, "unit")
    if layout.tag is None:
        _name_series(heading, layout, signals_chosen(chosen))
    unused = sorted(set(range(len(headers))) - set(layout.used()))
    if layout.series:
        texts = [at for at in unused if heading.cells(at) and not _is_numeric(heading, at)]
        whole = [at for at in unused if _is_whole(heading, at)]
        unused = [*texts, *whole][:_MAX_SPARE]
    layout.spare = unused
    return layout


def find_tags(
    heading: Heading, layout: Layout, batch: Batch, chosen: Mapping[str, str], name: str
) -> None:
    """Where no header names a signal, look for them in a column, and then in the file's `name`."""
    signals = signals_chosen(chosen)
    texts = [at for at in layout.spare if not _is_numeric(heading, at)]
    if layout.tag is None:
        counts = {
            at: sum(signal_names.meaning(text, signals) is not None for text in batch.names(at))
            for at in texts
        }
        if any(counts.values()):
            layout.tag = max(counts, key=counts.__getitem__)
        else:
            layout.tag = _by_role(heading.headers, "tag", lambda at: at in texts)
    from_name = signal_in_name(name, signals)
    if layout.tag is None and from_name is None:
        raise _no_column(heading, "power, ambient_temp, bearing_temp or oil_temp", "power")
    values = _value_columns(heading, layout, chosen)
    if layout.tag is not None:
        layout.values = values
    elif from_name:
        for at, turbine in values.items():
            layout.series[at] = Meaning(from_name.signal, 0, from_name.unit, turbine)
        layout.notes.append(f"its numbers are taken for {from_name.signal}, as its name says")


def listed(texts: list[str], most: int = 8) -> str:
    """The first few, and how many more there are."""
    shown = ", ".join(text[:40] for text in texts[:most])
    return f"{shown} and {len(texts) - most} more" if len(texts) > most else shown


def runner_up_note(labels: list[str], runners_up: Mapping[int, Meaning]) -> list[str]:
    if not runners_up:
        return []
    others = listed([f"{labels[at]} ({read.signal})" for at, read in runners_up.items()])
    return [f"also like signals, but not used: {others}; see --column and --watch"]


def _name_series(heading: Heading, layout: Layout, signals: Mapping[str, str]) -> None:
    used = layout.used()
    labels = ["" if at in used else header for at, header in enumerate(heading.headers)]
    layout.series, runners_up = signal_names.assign(labels, signals, bool(layout.turbine))
    taken = {labels[at].casefold() for at in layout.series}
    taken |= {heading.headers[at].casefold() for at in used} - {""}
    for at, label in enumerate(labels):
        if at not in layout.series and label.casefold() in taken:
            raise InputError(f"row {heading.last_row}: the column {label} stands twice; keep one")
    layout.notes += runner_up_note(labels, runners_up)


def _chosen(headers: list[str], chosen: Mapping[str, str], role: str) -> int | None:
    if role not in chosen:
        return None
    if chosen[role].strip() in headers:
        return headers.index(chosen[role].strip())
    keys = [signal_names.key(header) for header in headers]
    wanted = signal_names.key(chosen[role])
    return keys.index(wanted) if wanted and wanted in keys else None


def _by_role(headers: list[str], role: str, fits: Callable[[int], bool]) -> int | None:
    keys = [role_key(header) for header in headers]
    for word in map(signal_names.key, known.ROLES[role].split()):
        for at, found in enumerate(keys):
            if found == word and fits(at):
                return at
    return None


def _best_turbine_header(headers: list[str]) -> int | None:
    found = [at for at, header in enumerate(headers) if signal_names.is_turbine_header(header)]
    order = ["turbine", "turbineid", "turbinename"]
    ranks = {
        at: [*order, signal_names.key(headers[at])].index(signal_names.key(headers[at]))
        for at in found
    }
    return min(found, key=ranks.__getitem__, default=None)


def _mostly(heading: Heading, column: int, test: Callable[[str], object]) -> bool:
    cells = heading.cells(column)
    return sum(bool(test(cell)) for cell in cells) > len(cells) / 2


def _is_numeric(heading: Heading, column: int) -> bool:
    return _mostly(heading, column, NUMBER.fullmatch)


def _is_whole(heading: Heading, column: int) -> bool:
    return "".join(cell.removesuffix(".0") for cell in heading.cells(column)).isdigit()


def _date_columns(heading: Heading, chosen: Mapping[str, str]) -> list[int]:
    headers = heading.headers
    at = _chosen(headers, chosen, "timestamp")
    if at is not None:
        return [at]
    words = [signal_names.key(word) for word in known.ROLES["timestamp"].split()]
    merits = {}
    for at, header in enumerate(headers):
        named = role_key(header) in words
        if _mostly(heading, at, _may_be_day if named else _is_day):
            rank = words.index(role_key(header)) if named else 0
            merits[at] = (named, len(set(heading.cells(at))), "utc" in header.lower(), -rank)
    if merits:
        return [max(merits, key=merits.__getitem__)]
    pieces = [_by_role(headers, role, lambda _: True) for role in ("year", "month", "day")]
    if None not in pieces:
        return [at for at in pieces if at is not None]
    at = _by_role(headers, "timestamp", lambda _: True)
    if at is None:
        raise _no_column(heading, "timestamp", "timestamp")
    return [at]


def _clock_columns(heading: Heading, layout: Layout, chosen: Mapping[str, str]) -> list[int]:
    """The time of day, where the date's column has none."""
    headers = heading.headers
    at = _chosen(headers, chosen, "time")
    if at is not None:
        return [at]
    if any(
        re.search(r"\d:\d\d", re.sub(r"00:00\S*", "", day)) for day in heading.cells(layout.date[0])
    ):
        return []
    free = [at for at in range(len(headers)) if at not in layout.used()]
    at = _by_role(headers, "time", lambda at: at in free and bool(heading.cells(at)))
    if at is None:
        return [at for at in free if _mostly(heading, at, _is_clock)][:1]
    minute = _by_role(headers, "minute", lambda at: at in free)
    return [at, minute] if minute is not None and _is_numeric(heading, at) else [at]


def _is_day(cell: str) -> bool:
    return bool(DATE.match(cell)) and not _is_clock(cell)


def _may_be_day(cell: str) -> bool:
    """Under a stamp's header, a long number is a day too, unless it is a time of day."""
    is_number = re.fullmatch(r"\d{8,}(\.\d+)?|[2-7]\d{4}([.,]\d+)?", cell) is not None
    return is_number or (bool(DATE.search(cell)) and not _is_clock(cell))


def _is_clock(cell: str) -> bool:
    return bool(_CLOCK.fullmatch(cell))


def _value_columns(heading: Heading, layout: Layout, chosen: Mapping[str, str]) -> dict[int, str]:
    headers = heading.headers
    free = [at for at in layout.spare if at not in layout.used()]
    at = _chosen(headers, chosen, "value")
    if at is None:
        at = _by_role(headers, "value", lambda at: at in free)
    if at is not None:
        return {at: ""}
    named = [at for at in free if re.search(r"\d", headers[at])]
    if named and not layout.turbine:
        return {at: headers[at] for at in named}
    numeric = [at for at in free if _is_numeric(heading, at)]
    if len(numeric) > 1:
        numeric = [at for at in numeric if not _is_whole(heading, at)]
    if len(numeric) != 1:
        raise _no_column(heading, "the readings", "value")
    return {numeric[0]: ""}


def _no_column(heading: Heading, what: str, role: str) -> InputError:
    return InputError(
        f"row {heading.last_row}: no column for {what} among {listed(heading.headers, 12)!r}. "
        f"Rename one, or give --column {role}=HEADER"
    )
