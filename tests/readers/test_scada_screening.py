import numpy as np
import pandas as pd
import pytest

from windmaint.readers import read_scada

from .scada_farms import TEMPERATURES, assert_same, in_unit, read, read_one, refusal, simulate

SOUND = simulate(3, days=50, step="1h")
CHANGE = 40 * 24
FEW = ["power", "ambient_temp", "bearing_temp"]


def with_units(truth, before, after, names=TEMPERATURES):
    names = [name for name in names if name in truth]
    celsius = truth[names]
    changed = pd.concat([in_unit(celsius[:CHANGE], before), in_unit(celsius[CHANGE:], after)])
    return truth.assign(**changed)


def with_power(truth, factor, stop=None):
    scale = np.ones(len(truth))
    scale[CHANGE:stop] = factor
    return truth.assign(power=truth.power * scale)


def mixed_up(truth):
    """For ten hours, rows come at random from this turbine or from a warm day's standstill."""
    rows = CHANGE + np.flatnonzero(np.random.default_rng(0).random(60) < 0.5)
    mixed = truth.copy()
    mixed.iloc[rows, 4:] += [5, 3, -14, -9]
    return mixed, truth.index[rows]


def found(records, kind):
    return records.stretches[records.stretches.kind == kind]


@pytest.mark.parametrize("signals", [list(SOUND), FEW])
@pytest.mark.parametrize("units", ["CF", "CK", "FC", "KC", "KF"])
def test_a_logger_that_changes_its_unit_is_followed(units, signals):
    records = read_one(with_units(SOUND[signals], *units))
    assert_same(records, SOUND[signals])
    change = found(records, "unit_change")
    assert set(change.start.dt.tz_localize(None)) == {SOUND.index[CHANGE]}
    assert not change.blanked.any()


def test_a_change_during_an_outage_is_followed_too():
    kept = SOUND.index.delete(slice(CHANGE - 72, CHANGE))
    records = read_one(with_units(SOUND, "C", "F").loc[kept])
    np.testing.assert_allclose(records.signals[-200:], SOUND[-200:])


@pytest.mark.parametrize("name", ["ambient_temp", "oil_temp"])
def test_one_sensor_that_changes_its_unit_is_blanked(name):
    records = read_one(with_units(SOUND, "C", "F", [name]))
    assert_same(records, SOUND.assign(**{name: SOUND[name][:CHANGE]}))
    listed = records.stretches[["signal", "kind", "blanked"]].values.tolist()
    assert listed == [[name, "unit_change", True]]


def test_overheating_is_not_taken_for_fahrenheit():
    rise = np.clip((np.arange(len(SOUND)) - 700) / 5, 0, 42)
    hot = SOUND.assign(bearing_temp=SOUND.bearing_temp + rise, oil_temp=SOUND.oil_temp + rise)
    assert_same(read_one(hot), hot)
    assert_same(read_one([hot[:CHANGE], hot[CHANGE:]]), hot)


def test_a_stated_unit_settles_a_cold_standstill():
    cold = SOUND[:48].assign(power=0.0, **{name: SOUND[name] / 9 - 9 for name in TEMPERATURES})
    written = with_units(cold, "F", "F")
    assert_same(read_one(written, temperature_unit="F"), cold)
    labelled = cold.rename(columns={name: f"{name} (°C)" for name in TEMPERATURES})
    assert_same(read_one(labelled, temperature_unit="F"), cold)
    assert '`temperature_unit="F"` does not fit' in refusal(SOUND, temperature_unit="F")


@pytest.mark.parametrize("factor", [1e-3, 1e3])
def test_power_in_a_new_unit_is_converted_once_the_wind_confirms_it(factor):
    records = read_one(with_power(SOUND, factor))
    np.testing.assert_allclose(records.signals.power[CHANGE + 36 :], SOUND.power[CHANGE + 36 :])
    (change,) = found(records, "unit_change").itertuples()
    assert abs(change.start.tz_localize(None) - SOUND.index[CHANGE]) < pd.Timedelta("6h")
    back = read_one(with_power(SOUND, factor, stop=CHANGE + 100))
    np.testing.assert_allclose(back.signals.power[-90:], SOUND.power[-90:])


@pytest.mark.parametrize("written", [with_power(SOUND, 1 / 2000), with_power(SOUND[FEW], 1e-3)])
def test_power_in_a_unit_that_nothing_confirms_is_blanked(written):
    records = read_one(written)
    assert records.signals.power[CHANGE + 24 :].isna().all()
    assert found(records, "unit_change").blanked.tolist() == [True]


def test_curtailment_and_standstill_are_no_change_of_unit():
    assert read_one(with_power(SOUND, 0.05)).stretches.empty
    still = SOUND.copy()
    still.iloc[CHANGE:, [1, 2]] = [0.7, 0.4]
    assert read_one(still).stretches.empty


def test_each_blanked_stretch_is_listed():
    faulty = SOUND.copy()
    faulty.iloc[100:130, 7] = 205
    faulty.iloc[300:350, 6] = 61.37
    faulty.iloc[500:510, 5] = np.nan
    stretches = read_one(faulty).stretches
    assert stretches[["signal", "kind", "rows"]].values.tolist() == [
        ["oil_temp", "impossible", 30],
        ["bearing_temp", "stuck", 49],
        ["nacelle_temp", "empty", 10],
    ]
    assert list(stretches.start.dt.tz_localize(None)) == list(SOUND.index[[100, 301, 500]])


def test_a_sensor_in_whole_degrees_may_repeat_itself_for_a_day():
    whole = SOUND.round()
    whole.iloc[300:324, 7] = 55
    assert found(read_one(whole), "stuck").empty
    whole.iloc[300:400, 7] = 55
    assert found(read_one(whole), "stuck").signal.tolist() == ["oil_temp"]


def test_interleaved_rows_are_blanked():
    truth = simulate(4, days=8, step="10min")
    mixed, foreign = mixed_up(truth)
    records = read_one(mixed)
    blank = records.signals.isna().all(axis=1).tz_localize(None)
    assert blank[foreign].mean() > 0.85
    assert records.quality["interleaved_rows"] == blank.sum() < 60 + 18
    assert read_one(truth).quality["interleaved_rows"] == 0
    assert_same(read_scada(mixed, keep_interleaved=True)[0][0], mixed)


def test_later_rows_change_no_earlier_one():
    faulty = with_power(with_units(mixed_up(SOUND)[0], "C", "F", ["nacelle_temp"]), 1e-3)
    faulty.iloc[CHANGE + 70 : CHANGE + 90, 6] = 61.37
    faulty.iloc[CHANGE + 100 :, 4:] += 273.15
    whole = read_one(faulty).signals
    for rows in CHANGE + np.array([1, 3, 8, 15, 30, 74, 80, 101, 120]):
        pd.testing.assert_frame_equal(read_one(faulty[:rows]).signals, whole[:rows])


def test_real_farms_lose_only_the_known_corrupt_night(real_data):
    edp = sorted(real_data.glob("edp/*.parquet"))
    watch = {"generator": "Gen_Bear2_Temp_Avg"}  # T07's leaps as it fails, yet stays in °C.
    turbines, _ = read([real_data / "la_haute_borne_gearbox.csv.gz", *edp], watch)
    assert list(turbines) == ["R80711", "R80721", "R80790", "T01", "T06", "T07"]
    for name, records in turbines.items():
        assert found(records, "unit_change").empty
        mixed = found(records, "interleaved")
        if name in ("R80711", "R80721"):
            assert set(mixed.start) == {pd.Timestamp("2017-06-09 22:10Z")}
            assert set(mixed.end.dt.floor("h")) == {pd.Timestamp("2017-06-10 06:00Z")}
        else:
            assert mixed.empty
    rows = pd.concat(pd.read_parquet(path) for path in edp[:2]).Gear_Oil_Temp_Avg
    np.testing.assert_array_equal(turbines["T01"].signals.oil_temp, rows.groupby(level=0).first())
