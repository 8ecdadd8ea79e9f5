"""Tables and SCADA files go through one parser, so the same cells must give the same values."""

import numpy as np
import pandas as pd
import pytest

from windmaint.readers import read_fleet, read_scada
from windmaint.readers.tables.weather import read_power_curve, read_weather
from windmaint.validation import InputError

TIMES = pd.date_range("2023-01-01", periods=8760, freq="h")
WIND = (8 + 5 * np.sin(np.arange(len(TIMES)) / 7.3)).round(2)
STAMPS = {
    "iso": {"timestamp": "%Y-%m-%d %H:%M"},
    "short year first": {"timestamp": "%y/%m/%d %H:%M"},
    "short year first, dotted": {"timestamp": "%y.%m.%d %H:%M"},
    "short year last": {"timestamp": "%d-%m-%y %H:%M"},
    "american": {"Date/Time": "%m/%d/%y %I:%M %p"},
    "date and time": {"Datum": "%d.%m.%Y", "Uhrzeit": "%H:%M"},
    "in pieces": {"Year": "%Y", "Month": "%m", "Day": "%d", "Hour": "%H"},
}


def export(stamps, wind_header="wind_speed", factor=1.0):
    columns = {header: TIMES.strftime(form) for header, form in stamps.items()}
    return pd.DataFrame(columns | {wind_header: WIND * factor}).assign(
        power=WIND * 100, ambient_temp=WIND, oil_temp=40 + WIND
    )


def assert_both_read(path):
    weather = read_weather(path).values.set_index("timestamp").wind_speed
    (records,), _, errors = read_scada(path)
    assert not errors
    for wind in (weather, records.signals.wind_speed.tz_localize(None)):
        assert wind.index.tolist() == TIMES.tolist()
        np.testing.assert_allclose(wind, WIND, atol=1e-6)


@pytest.mark.parametrize("stamps", STAMPS.values(), ids=STAMPS)
def test_both_readers_take_the_same_stamps(tmp_path, stamps):
    export(stamps).to_csv(tmp_path / "site.csv", index=False)
    assert_both_read(tmp_path / "site.csv")


@pytest.mark.parametrize(
    ("header", "factor"),
    [("Amb_WindSpeed_Avg", 1), ("Velocidad del viento (km/h)", 3.6), ("WMET_HorWdSpd", 1)],
)
def test_both_readers_take_the_same_headers_units_and_titles(tmp_path, header, factor):
    table = export(STAMPS["iso"], header, factor).to_csv(index=False, sep=";", decimal=",")
    (tmp_path / "site.csv").write_text(f"Wind speed and power, by time\n\n{table}Total;1;2;3;4\n")
    assert_both_read(tmp_path / "site.csv")


@pytest.mark.parametrize("header", ["Wind gust", "Wind direction", "Wind speed max"])
def test_another_quantity_is_not_taken_for_the_wind_speed(header):
    with pytest.raises(InputError, match="wind_speed"):
        read_weather(export(STAMPS["iso"], header))


@pytest.mark.parametrize("form", ["%y/%m/%d", "%d/%m/%y", "%y.%m.%d"])
def test_daily_files_settle_the_order_of_their_dates_together(tmp_path, form):
    days = export({"timestamp": f"{form} %H:%M"})[24 * 70 : 24 * 74]
    for number in range(4):
        days[24 * number : 24 * (number + 1)].to_csv(tmp_path / f"T1_{number}.csv", index=False)
    (records,), _, errors = read_scada(tmp_path)
    assert not errors
    assert records.signals.index.tz_localize(None).tolist() == TIMES[24 * 70 : 24 * 74].tolist()


def test_one_day_with_a_short_year_is_not_guessed(tmp_path):
    export({"timestamp": "%y/%m/%d %H:%M"})[24 * 70 : 24 * 71].to_csv(tmp_path / "T1.csv")
    records, _, errors = read_scada(tmp_path)
    assert not records
    assert "more than one order" in errors[str(tmp_path / "T1.csv")]


def test_a_power_curve_takes_the_unit_of_any_header():
    curve = pd.DataFrame({"Wind (kn)": [3600, 7200], "Leistung [MW]": [0.5, 2]})
    values = read_power_curve(curve / [1852, 1]).values
    np.testing.assert_allclose(values[["wind_speed", "power"]], [[1, 500], [2, 2000]])


def test_a_table_knows_the_turbine_headers_of_scada_files():
    fleet = pd.DataFrame({"Vindmølle nr": ["A"], "commissioned": ["2015-01-01"]})
    assert read_fleet(fleet).values.turbine.tolist() == ["A"]
