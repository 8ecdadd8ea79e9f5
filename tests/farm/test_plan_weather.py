import numpy as np
import pandas as pd
import pytest

from windmaint import farm
from windmaint.readers import ReadOptions
from windmaint.readers.tables.weather import read_power_curve, read_weather
from windmaint.validation import InputError

HOURS = pd.date_range("2021-01-01", periods=8760, freq="h")
CURVE = pd.DataFrame({"wind_speed": [0, 20], "power": [0, 2000]})
# Twelve calm hours at 500 kW, then twelve at 1,500 kW in which nobody can work.
WEATHER = pd.DataFrame({"timestamp": HOURS, "wind_speed": np.where(HOURS.hour < 12, 5.0, 15.0)})
PUMP = {"component": "Pump", "shape": 1, "scale_days": 365, "part_cost": 900, "labour_cost": 100}
JOB = {"repair_hours": 12, "lead_days": 1, "max_wind": 10}


def planned(weather=WEATHER, compare=None, **job):
    table = pd.DataFrame([PUMP | JOB | job])
    prices = {"visit_cost": 2000, "price": 100, "standby_cost": 240}
    return farm.plan(table, years=4, weather=weather, power_curve=CURVE, compare=compare, **prices)


def test_a_job_worked_out_by_hand():
    result = planned(compare=pd.DataFrame({"year": [1.5], "component": "Pump"}))
    # From midnight the job never waits. From hours 1 to 11 it pauses for a night, and from hours
    # 12 to 23 it waits for the morning, while a turbine that has not failed runs on.
    standby_hours = (11 * 12 + sum(range(1, 13))) / 24
    failure_mwh = 24 + 6 + 1.5 * standby_hours
    planned_mwh = 6 + 1.5 * 11 * 12 / 24
    failure = 3000 + 100 * failure_mwh + 10 * standby_hours
    assert result.best.expected_cost == pytest.approx(4 * failure)
    visit = 3000 + 100 * planned_mwh + 10 * standby_hours
    assert result.compared_cost == pytest.approx(4 * failure + visit)
    assert result.to_dict()["lost_mwh"] == pytest.approx(4 * failure_mwh)
    assert result.to_dict()["availability"] == pytest.approx(1 - (36 + standby_hours) / 8760)


def test_waves_limit_work_as_wind_does():
    offshore = WEATHER.assign(wave_height=WEATHER.wind_speed / 10)
    by_waves = planned(offshore, max_wind=np.nan, max_wave=1)
    assert by_waves.best.expected_cost == pytest.approx(planned().best.expected_cost)


@pytest.mark.parametrize(
    ("weather", "job", "message"),
    [
        (WEATHER, {"max_wind": 2}, "Pump: no hour of the weather is workable within max_wind 2"),
        (WEATHER, {"repair_hours": 5000}, "only 4380 hours a year"),
        (WEATHER, {"max_wave": 1.5}, "no wave_height"),
        (WEATHER[:5000], {}, "covers 208 days"),
        (WEATHER.drop(range(2400, 2640)), {}, "gap of 10.0 days from 2021-04-11"),
        (WEATHER[~HOURS.hour.isin(range(6, 12))], {}, "add up to 25%"),
        (WEATHER[::24], {}, "24 hours apart"),
        (
            WEATHER.assign(wave_height=np.where(HOURS.month == 7, 99, 1)),
            {},
            "wave_height has a gap",
        ),
    ],
)
def test_impossible_weather_is_refused_by_its_cause(weather, job, message):
    with pytest.raises(InputError, match=message):
        planned(weather, **job)


def test_other_units_steps_and_orders_give_the_same_hours():
    halves = pd.concat([WEATHER, WEATHER.assign(timestamp=HOURS.strftime("%Y-%m-%d %H:30"))])
    theirs = pd.DataFrame({"Time": halves.timestamp, "Wind speed (km/h)": halves.wind_speed * 3.6})
    hourly = read_weather(theirs[::-1]).values
    assert hourly.wind_speed.to_numpy() == pytest.approx(WEATHER.wind_speed.to_numpy())
    assert len(read_weather(WEATHER[::3]).values) == 8760
    megawatts = pd.DataFrame({"wind_speed": [20, 0], "Power (MW)": [2, 0]})
    assert read_power_curve(megawatts).values.power.tolist() == [0, 2000]


def test_the_example_weather_is_the_shipped_record_by_the_hour(root, examples):
    shipped = pd.read_csv(root / "data/gearbox/la_haute_borne.csv.gz").query("turbine == 'A'")
    means = shipped.wind_speed.groupby(shipped.timestamp.str[:13]).mean().dropna()
    example = pd.read_csv(examples / "weather.csv", comment="#")
    assert example.timestamp.str[:13].tolist() == means.index.tolist()
    assert example.wind_speed.to_numpy() == pytest.approx(means.to_numpy(), abs=0.0501)


def test_a_header_mapped_for_the_weather_leaves_the_power_curve_alone():
    options = ReadOptions(columns={"wind_speed": "Mast"})
    assert len(read_weather(WEATHER.rename(columns={"wind_speed": "Mast"}), options).values) == 8760
    assert read_power_curve(CURVE, options).values.wind_speed.tolist() == [0, 20]
    with pytest.raises(InputError, match="no column for power"):
        read_power_curve(CURVE.rename(columns={"power": "Ertrag"}))
