"""The monitor: from each turbine's daily summaries to its alarms and its status."""

from collections.abc import Mapping, Sequence

import pandas as pd

from windmaint.monitoring import diagnostics, judging
from windmaint.monitoring.daily import Fitted, Summary
from windmaint.monitoring.results import (
    FRESH,
    Alarm,
    MonitorSettings,
    Notice,
    Report,
    Status,
    alarm_table,
)
from windmaint.notes import Note

__all__ = ["Alarm", "MonitorSettings", "Report", "alarm_table", "monitor"]


def monitor(
    signals: pd.DataFrame,
    train_until: pd.Timestamp | str,
    settings: MonitorSettings | None = None,
    watch: Sequence[str] = (),
) -> Report:
    """Learn one turbine's healthy temperatures before `train_until`, and judge the rest alone.

    `signals` is ``Records.signals``: by UTC time, ``power``, ``ambient_temp``, and
    ``bearing_temp`` or ``oil_temp`` in °C, with ``rotor_speed``, ``nacelle_temp``, ``wind_speed``
    and ``pitch`` where they exist. `watch` names further columns of temperatures. A day is judged
    when the first record of a later day arrives, so later rows never change an earlier alarm.
    ``windmaint.farm.monitor`` reads files, and compares each turbine with its neighbours.

    >>> from windmaint.readers import read_scada
    >>> (records,), _, _ = read_scada(["data/examples/scada/WT02.csv"])
    >>> report = monitor(records.signals, "2025-05-01")
    >>> report.status, [alarm.signal for alarm in report.alarms]
    ('alarm', ['oil'])
    """
    settings, until = settings or MonitorSettings(), pd.to_datetime(train_until, utc=True)
    summary = Fitted(signals, until, settings, watch).summary()
    return judge_farm({"": summary}, until, settings)[0][""]


def judge_farm(
    summaries: Mapping[str, Summary],
    until: pd.Timestamp,
    settings: MonitorSettings,
    alone: bool = False,
    records_end: pd.Timestamp | None = None,
) -> tuple[dict[str, Report], list[Notice]]:
    """Each turbine's report, and the rises that the farm shares.

    `records_end` is the farm's last record, if a turbine that has no summary holds a later one.
    """
    records_end = records_end or max(summary.last_record for summary in summaries.values())
    judged: dict[str, dict[str, pd.DataFrame]] = {name: {} for name in summaries}
    notices = []
    for signal in dict.fromkeys(name for summary in summaries.values() for name in summary.days):
        turbines = {name: one.days[signal] for name, one in summaries.items() if signal in one.days}
        comparison = judging.Comparison(signal, turbines, alone)
        for name, days in comparison.days.items():
            judged[name][signal] = comparison.case(name, days, settings).judged(settings.caution)
        notices += comparison.notices(until, records_end, settings)
    reports = {name: _report(summaries[name], judged[name], until, records_end) for name in judged}
    return reports, sorted(notices, key=lambda notice: notice.start)


def _report(
    summary: Summary,
    judged: dict[str, pd.DataFrame],
    until: pd.Timestamp,
    records_end: pd.Timestamp,
) -> Report:
    alarms, compared = [], {}
    warnings = list(summary.warnings)
    judged_until: dict[str, pd.Timestamp | None] = dict.fromkeys(summary.watched)
    for signal, days in judged.items():
        raised = judging.alarms(days, signal, summary.last_record)
        alarms += raised
        repairs = summary.repairs.get(signal, ())
        warnings += diagnostics.about(signal, days, raised, repairs, records_end - until)
        weighed = days.excess_k.notna() | days.unfamiliar_k.notna()
        verdicts = days.neighbours_k[weighed & ~days.training & ~days.doubted]
        if len(verdicts):
            judged_until[signal] = verdicts.index[-1]
            compared[signal] = verdicts.notna()
    with_neighbours = any(days.any() for days in compared.values())
    for signal, days in compared.items():
        if with_neighbours and days.mean() < 0.75:
            warnings.append(
                Note(
                    f"{signal}: judged alone on {(~days).sum()} of {len(days)} days, for want of "
                    "neighbours to compare",
                    "no_neighbours",
                )
            )
    return Report(
        sorted(alarms, key=lambda alarm: alarm.start),
        judged,
        warnings,
        summary.rows_used,
        _status(alarms, judged_until, records_end),
        judged_until,
        sorted(summary.sensor_faults, key=lambda fault: fault.start),
        "neighbours" if with_neighbours else "alone",
        summary.watched_days,
    )


def _status(
    alarms: Sequence[Alarm],
    judged_until: Mapping[str, pd.Timestamp | None],
    records_end: pd.Timestamp,
) -> Status:
    if any(alarm.ongoing for alarm in alarms):
        return "alarm"
    oldest = records_end.floor("D") - FRESH
    fresh = [day is not None and day >= oldest for day in judged_until.values()]
    return "clear" if all(fresh) else "unknown"
