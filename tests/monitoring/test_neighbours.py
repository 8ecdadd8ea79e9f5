import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from windmaint import farm
from windmaint.monitoring import MonitorSettings, neighbours, parts
from windmaint.monitoring.daily import Fitted
from windmaint.monitoring.evaluation.trials import Trial
from windmaint.monitoring.watch import judge_farm
from windmaint.validation import InputError

UNTIL = pd.Timestamp("2024-04-01", tz="UTC")


@pytest.fixture(scope="module")
def warmed(turbine, ramp):
    def turbines(*sizes_k, column="oil_temp"):
        frames = {f"T{number}": turbine(number) for number in range(len(sizes_k))}
        for frame, size_k in zip(frames.values(), sizes_k, strict=True):
            frame[column] += ramp(size_k)
        return frames

    return turbines


def judge(turbines, alone=False):
    settings = MonitorSettings()
    summaries = {name: Fitted(rows, UNTIL, settings).summary() for name, rows in turbines.items()}
    return judge_farm(summaries, UNTIL, settings, alone)


@given(st.lists(st.floats(-9, 9) | st.just(np.nan), min_size=2, max_size=8))
def test_a_reference_lies_between_the_middle_values_of_the_others(day):
    found = neighbours.references(pd.DataFrame([day])).iloc[0]
    for at, reference in enumerate(found):
        others = sorted(x for x in day[:at] + day[at + 1 :] if not np.isnan(x))
        if not others:
            assert np.isnan(reference)
            continue
        lower, upper = others[(len(others) - 1) // 2], others[len(others) // 2]
        assert lower <= reference <= (upper if len(others) >= 4 else max(upper, 0))


@pytest.mark.parametrize(
    "sizes_k", [(3, 0, 0), (4, 4, 0), (4, 4, 0, 0), (-3.5, -3.5, 0), (4, 4), (3, -3, 0, 0, 0)]
)
def test_the_faulty_neither_hide_each_other_nor_accuse_the_rest(warmed, sizes_k):
    reports, notices = judge(warmed(*sizes_k))
    assert [bool(report.alarms) for report in reports.values()] == [size > 0 for size in sizes_k]
    way = "neighbours" if len(sizes_k) > 2 else "alone"
    assert ({report.judged_against for report in reports.values()}, notices) == ({way}, [])


def test_a_shared_rise_is_a_notice_and_one_that_rises_further_an_alarm(warmed):
    reports, (notice,) = judge(turbines := warmed(4, 4, 4, 8))
    assert [report.status for report in reports.values()] == ["clear"] * 3 + ["alarm"]
    assert (notice.signal, notice.ongoing) == ("oil", True) and 2 < notice.excess_k < 4.5
    reports, notices = judge(turbines, alone=True)
    assert ({report.status for report in reports.values()}, notices) == ({"alarm"}, [])


def test_later_rows_of_any_turbine_change_no_alarm_or_notice(warmed):
    turbines = warmed(8, 4, 4)
    turbines["T1"] = turbines["T1"].drop(turbines["T1"]["2024-05-07 15:00":"2024-05-12"].index)
    reports, (notice,) = judge(turbines)
    (alarm,) = reports["T0"].alarms
    for moment in (alarm.start, notice.start, pd.Timestamp("2024-05-08", tz="UTC")):
        so_far, notices = judge({name: rows[:moment] for name, rows in turbines.items()})
        known = so_far["T0"].days["oil"].evidence
        assert known.to_numpy() == pytest.approx(reports["T0"].days["oil"].evidence[known.index])
        assert len(so_far["T0"].alarms) == (moment >= alarm.start)
        assert [one.start for one in notices] == [notice.start] * (moment >= notice.start)


@pytest.mark.parametrize("alone", [False, True])
def test_a_trial_equals_running_the_monitor_again(warmed, ramp, alone):
    trial = Trial(warmed(0, 0, 0), UNTIL, MonitorSettings())
    (quick,) = trial.alarms("T0", "oil", ramp(3), alone=alone)
    reports, _ = judge(warmed(3, 0, 0), alone)
    assert list(quick) == [alarm.start for alarm in reports["T0"].alarms] != []


def test_a_log_scores_the_alarms_and_starts_a_new_normal(warmed, ramp):
    turbines = warmed(9, 0, 0, column="GenBrg")
    turbines["T0"].loc["2024-05-15":, "GenBrg"] -= 5  # The new bearing runs 4 K warmer.
    turbines["T1"]["oil_temp"] += ramp(4)
    entries = [
        ("t-0", "GENERATOR_BEARING", "2024-05-15", "CM"),
        ("T1", "Yaw gearbox", "2024-06-01", "CM"),
        ("T2", "Gearbox", "2024-05-01", "CM"),
        ("T2", "Generator", "2024-05-02", "PM"),
        ("T2", "Gearbox", "2024-02-01", "CM"),
        ("T7", "Gearbox", "2024-05-01", "CM"),
    ]
    log = pd.DataFrame(entries, columns=["turbine", "component", "date", "kind"])
    found = farm.monitor(turbines, UNTIL, watch={"drive_end": "GenBrg"}, log=log, workers=1)
    (alarm,) = found.reports["T0"].alarms
    assert (alarm.signal, f"{alarm.end:%m-%d}") == ("drive_end", "05-16")
    assert found.reports["T0"].status == "clear"
    assert any("new normal after the repair" in text for text in found.reports["T0"].warnings)
    assert any("logged on 2024-05-02" in text for text in found.reports["T2"].warnings)
    record = json.loads(json.dumps(found.to_dict(), allow_nan=False))["backtest"]
    days = (pd.Timestamp("2024-05-15", tz="UTC") - alarm.start).days
    assert [
        (row["turbine"], row["outcome"], row["warning_days"]) for row in record["failures"]
    ] == [
        ("T2", "missed", None),
        ("T0", "warned", days),
        ("T1", "no watched signal", None),
    ]
    assert [row["outcome"] for row in record["not_scored"]] == [
        "during training",
        "turbine not judged",
    ]
    assert record["unexplained_alarms"] == 1
    assert record["turbine_years"] == pytest.approx(3 * 80 / 365.25, abs=1e-4)
    assert f"{days} days of warning" in found.summary()
    assert "The record" in found._repr_html_()


@pytest.mark.parametrize(
    ("component", "signals"),
    [
        ("GEARBOX", ["bearing", "oil"]),
        ("HSS bearing", ["bearing", "oil"]),
        ("Generator bearing", ["gen_de", "winding"]),
        ("Main bearing", ["mainBearing"]),
        ("Trafo winding", ["transformer"]),
        ("Hydraulic oil pump", []),
        ("Pitch gear", []),
        ("Top box fan", ["top_box"]),
    ],
)
def test_a_component_goes_with_the_signals_on_its_assembly(component, signals):
    names = ["bearing", "oil", "gen_de", "winding", "mainBearing", "transformer", "top_box"]
    assert parts.signals_of(component, dict.fromkeys(names, "")) == signals


def test_silence_is_unknown_and_leads_the_summary(warmed):
    turbines = warmed(0, 0, 0, 0)
    turbines["T1"] = turbines["T1"][:"2024-06-03"]
    turbines["T2"] = turbines["T2"][:"2024-03-25"]
    turbines["T3"] = turbines["T3"].assign(bearing_temp=np.nan)
    found = farm.monitor(turbines, "2024-04-01", workers=1)
    statuses = dict(zip(found.turbines.turbine, found.turbines.status, strict=True))
    assert statuses == {"T1": "unknown", "T2": "unknown", "T3": "unknown", "T0": "clear"}
    until = [one["judged_until"]["bearing"] for one in found.to_dict()["turbines"]]
    assert until == ["2024-06-18", "2024-06-02", None, None]
    assert found.summary().index("T3: UNKNOWN") < found.summary().index("T0: clear")


def test_the_function_equals_the_command_and_names_stay_text(warmed, command, tmp_path):
    table = pd.concat(warmed(4, 0, 0), names=["turbine"]).reset_index()
    table["turbine"] = table.turbine.replace({"T0": "=<b>$a$"})
    before = table.copy()
    table.to_csv(path := tmp_path / "scada.csv", index=False)
    found = farm.monitor(table, UNTIL, watch={"generator": "GenBrg"}, caution=0.9, workers=1)
    options = "--watch", "generator=GenBrg", "--caution", 0.9, "--workers", 1, "--out", tmp_path
    printed = command("monitor", path, "--train-until", "2024-04-01", *options)
    assert printed["turbines"] == found.to_dict()["turbines"]
    assert table.equals(before) and found.plot().axes and len(found.days) > 1000
    report = (tmp_path / "report.html").read_text("utf-8")
    assert "data:image/png" in report and "http" not in report.replace("base64", "")[:2000]
    assert "<b>" not in report + found._repr_html_()
    assert "\n'=<b>$a$,oil," in (tmp_path / "alarms.csv").read_text("utf-8")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"watch": {"oil": "GenBrg"}}, 'columns={"oil_temp"'),
        ({"watch": {"generator": "Nothing"}}, "no file has that column"),
        ({"caution": 0}, "caution"),
        ({"temperature_unit": "R"}, "temperature_unit"),
        ({"columns": {"colour": "x"}}, "colour"),
    ],
)
def test_a_wrong_option_is_named(turbine, options, cause):
    with pytest.raises(InputError, match=cause):
        farm.monitor(turbine(0)[:48], "2024-04-01", **options)
