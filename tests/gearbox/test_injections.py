import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from windmaint.gearbox import contenders, injections
from windmaint.gearbox.forecast import CAUSAL, PROPOSED
from windmaint.gearbox.injections import CAUTIONS
from windmaint.gearbox.method import Method, errors, training_states
from windmaint.gearbox.parameters import Forecast, Injections, Source
from windmaint.gearbox.records import load
from windmaint.monitoring import MonitorSettings, monitor
from windmaint.monitoring.evaluation.injection import Clock, moments
from windmaint.monitoring.evaluation.trials import Trial
from windmaint.optimisers import Budget
from windmaint.reliability.intervals import poisson_interval
from windmaint.validation import InputError

UNTIL = pd.Timestamp("2015-01-01", tz="UTC")
TINY = Budget(population=5, iterations=1)
QUICK = Forecast(clustering=TINY, budget=TINY, tuning_rows=200, training_rows=1000, seeds=1)


@pytest.fixture(scope="module")
def signals():
    return load(Source(), 1)[1].signals["2014-09":"2015-04"]


def added(signals, kind, size_k):
    """A fault of 40 days from the 20th of January, and the records with it on the oil."""
    power = signals.power[UNTIL:]
    fault = size_k * injections.fault(power, Clock(power.index), kind, 19, 40)
    oil_temp = signals.oil_temp + fault.reindex(signals.index, fill_value=0)
    return fault, signals.assign(oil_temp=oil_temp)


def hours(*spans):
    parts = [pd.date_range(*span, freq="h", tz="UTC", inclusive="left") for span in spans]
    return parts[0].append(parts[1:])


def test_the_injection_shortcut_equals_running_the_monitor_again(signals):
    fault, faulty = added(signals, "ramp", 6)
    trial = Trial({"B": signals}, UNTIL, MonitorSettings())
    quick = contenders.ours(trial, "B", "oil", False)(fault)[injections.OURS, 0]
    starts = [alarm.start for alarm in monitor(faulty, UNTIL).alarms if alarm.signal == "oil"]
    assert starts
    np.testing.assert_array_equal(quick[CAUTIONS.index(1)], moments(pd.Index(starts)))


def test_the_papers_shortcut_equals_running_its_method_again(signals):
    fault, faulty = added(signals, "step", 20)
    states = training_states(signals, UNTIL, QUICK, 1)
    quick = contenders.paper(signals, states, "oil", UNTIL, QUICK, 1)(fault)
    method = Method(faulty, states, "oil", UNTIL, CAUSAL, QUICK)
    forecaster = method.fit(PROPOSED, 1, 0)
    first, last = moments(fault.index[[0, -1]])
    for name, clipped in ((injections.PAPER, True), (injections.PAPER_UNCLIPPED, False)):
        detector = method.detector(forecaster, clipped)
        distance = detector.distance(errors(forecaster, method.test, clipped))
        slow = moments(distance.index[detector.alarms(distance, CAUTIONS[:1])[:, 0]])
        found = quick[name, 0][0]
        assert (found >= first).any()
        np.testing.assert_array_equal(found[found >= first], slow[(slow >= first) & (slow <= last)])


def test_the_baseline_finds_a_step_that_is_not_there_without_it(signals):
    fault, _ = added(signals, "step", 6)
    alarms = contenders.baseline(signals, "oil", UNTIL)
    assert not len(alarms(0 * fault)[injections.BASELINE, 0][CAUTIONS.index(1)])
    (start,) = alarms(fault)[injections.BASELINE, 0][CAUTIONS.index(1)]
    assert np.datetime64("2015-01-21") <= start <= np.datetime64("2015-01-27")


def test_the_cusum_by_hand():
    # With an allowance of 1, the sums are 2, 4, 6, 8, 0, 5; with 2, they never reach 10.
    raised = contenders.cusum_alarms(np.array([3, 3, 3, 3, -9, 6]), np.array([1.0, 2.0]))
    assert np.argwhere(raised).tolist() == [[2, 0], [5, 0]]


def test_a_ramp_does_not_grow_in_a_gap():
    times = hours(("2020-01-01", "2020-01-06"), ("2020-03-01", "2020-03-20"))
    ramp = injections.fault(pd.Series(1.0, times), Clock(times), "ramp", 0, 10)
    np.testing.assert_allclose(ramp, np.arange(240) / 240)


@given(st.integers(0, 1000))
def test_starts_take_each_season_equally_however_scarce_its_records(seed):
    clock = Clock(
        hours(("2017-01-01", "2017-01-05"), ("2017-04-01", "2017-04-08"), ("2017-08-10", "2018"))
    )
    starts = injections.draw_starts(clock, Injections(starts=12), seed)
    assert len(set(starts)) == 12 and max(starts) + 60 < len(clock.days)
    assert pd.Series(injections.season_of(clock.days[starts])).value_counts().tolist() == [3] * 4


def test_too_few_days_for_a_fault_is_an_error():
    with pytest.raises(InputError, match="Only 31 days"):
        injections.draw_starts(Clock(hours(("2020-01", "2020-02"))), Injections(), 1)


def test_an_alarm_that_comes_anyway_is_no_detection():
    signals = pd.DataFrame({"power": 1.0}, hours(("2015", "2016")))
    weekly = moments(pd.date_range("2015-01-02", "2015-12-31", freq="W", tz="UTC"))

    def alarms(fault):
        prompt = moments(fault.index[72:73] if fault.any() else fault.index[:0])
        return {("clock", 0): [weekly] * len(CAUTIONS), ("prompt", 0): [prompt] * len(CAUTIONS)}

    delays, false = injections.trial(alarms, signals, UNTIL, Injections(starts=2, sizes_k=[4]), 1)
    assert delays[delays.method == "clock"].delay_days.isna().all()
    assert set(delays[delays.method == "prompt"].delay_days) == {3}
    assert set(zip(false.method, false.false_alarms, strict=True)) == {("clock", 52), ("prompt", 0)}


def test_a_burst_of_alarms_is_one_inspection():
    days = np.datetime64("2020-01-01") + np.array([0, 1, 6, 7, 30])
    assert injections.inspections(days) == 3


def false_counts(counts, turbine="T1"):
    table = pd.DataFrame({"caution": [0.5, 1, 2, 4], "false_alarms": counts})
    return table.assign(method=injections.OURS, run=0, years=2.0, turbine=turbine)


@pytest.mark.parametrize(
    ("counts", "caution"), [([9, 2, 1, 0], 1), ([1, 5, 1, 0], 2), ([9, 9, 9, 9], 4)]
)
def test_the_dial_is_the_least_from_which_on_false_alarms_keep_to_the_limit(counts, caution):
    rates = injections.false_alarm_rates(false_counts(counts))
    assert injections.tuned_thresholds(rates, 2).caution.item() == caution


def test_an_unseen_turbine_has_no_say_in_its_own_dial():
    false = pd.concat([false_counts([9, 0, 0, 0], "quiet"), false_counts([9, 8, 6, 0], "noisy")])
    delays = false.assign(delay_days=np.where(false.caution <= 2, 5, np.nan))
    row = injections.on_unseen_turbines(delays, false, 2).iloc[0]
    assert (row.false_alarms_per_year, row.found_share) == ((8 + 0) / 2, 0.5)


@given(st.integers(1, 50))
def test_the_poisson_interval_leaves_its_tails(count):
    low, high = poisson_interval(count, 3)
    assert stats.poisson.sf(count - 1, 3 * low) == pytest.approx(0.025)
    assert stats.poisson.cdf(count, 3 * high) == pytest.approx(0.025)
