import numpy as np
import pandas as pd
import pytest

from windmaint.monitoring.signals import SIGNALS
from windmaint.readers import ReadOptions, read_scada

TIMES = pd.date_range("2021-10-30", periods=400, freq="10min", tz="UTC")  # spans a clock change
CLEAN = pd.DataFrame(np.random.default_rng(1).uniform(5, 50, (400, 8)).round(2), TIMES, SIGNALS)
EDP = "Amb_WindSpeed_Avg Grd_Prod_Pwr_Avg Rtr_RPM_Avg Blds_PitchAngle_Avg "
EDP += "Amb_Temp_Avg Nac_Temp_Avg Gear_Bear_Temp_Avg Gear_Oil_Temp_Avg"
GREENBYTE = [
    "Wind speed (m/s)",
    "Power (kW)",
    "Rotor speed (RPM)",
    "Blade angle (pitch position) A (°)",
    "Nacelle ambient temperature (°C)",
    "Nacelle temperature (°C)",
    "Front bearing temperature (°C)",
    "Gear oil temperature (°C)",
]


def text(rows, label="timestamp", **options):
    return rows.to_csv(index_label=label, **options)


def read_one(*paths, **options):
    (records,), _, errors = read_scada(paths, ReadOptions(**options))
    assert not errors
    return records


def assert_clean(records):
    assert list(records.signals.index) == list(TIMES)
    np.testing.assert_array_equal(records.signals[SIGNALS], CLEAN)


def test_vendor_layouts(write):
    edp = CLEAN.set_axis(EDP.split(), axis=1).assign(Turbine_ID="T07")
    assert_clean(records := read_one(write(text(edp, "Timestamp"))))
    assert records.turbine == "T07"
    rows = CLEAN.tz_localize(None).set_axis(GREENBYTE, axis=1).assign(**{"Power, Max (kW)": 1})
    titles = "# Exported, with commas\n#\n# Turbine: Kelmarsh 1\n# Time zone: UTC\n#\n"
    assert_clean(records := read_one(write(titles + text(rows, "# Date and time"))))
    assert records.turbine == "Kelmarsh 1"


def test_real_engie_export_against_pandas(real_data):
    path = real_data / "exports/engie_scada_excerpt.csv"
    rows = pd.read_csv(path, sep=None, engine="python")
    oil = pd.concat([records.signals.oil_temp for records in read_scada([path])[0]])
    np.testing.assert_allclose(sorted(oil), sorted(rows.Gost_avg))


def test_any_header_can_be_mapped(write):
    path = write(text(CLEAN.rename(columns={"oil_temp": "X17"})))
    assert "no measurements of oil_temp; columns not used: X17" in read_one(path).notes
    assert_clean(read_one(path, columns={"oil_temp": "X17"}))


@pytest.mark.parametrize("order", [1, -1])
def test_local_time_across_a_clock_change(write, order):
    local = CLEAN.tz_convert("Europe/Paris")[::order]
    assert_clean(read_one(write(text(local))))
    assert_clean(read_one(write(text(local.tz_localize(None))), timezone="Europe/Paris"))


def test_shuffled_repeated_and_split_rows(write):
    rows = CLEAN.assign(turbine="A").sample(frac=1, random_state=1)
    records = read_one(write(text(rows[:250]), "a.csv"), write(text(rows[200:]), "b.csv"))
    assert_clean(records)
    assert (records.quality["rows_read"], records.quality["repeated_stamps"]) == (450, 50)


def test_defects_are_blanked_and_counted(write):
    rows = CLEAN.astype(object)
    rows.iloc[0, 7], rows.iloc[1, 1], rows.iloc[2, 0], rows.iloc[3, 0] = 205, -9999, "ERR", None
    rows.iloc[100:146, 6] = 61.5  # stuck for 7.5 hours, of which the first 6 pass
    records = read_one(write(text(rows.drop(TIMES[300:310]))))
    found = {name: count for name, count in records.quality.items() if count}
    assert found == {
        "rows_read": 390,
        "impossible_values": 2,
        "unreadable_values": 1,
        "empty_values": 1,
        "stuck_values": 10,
        "gaps": 1,
    }
    assert records.signals.isna().to_numpy().sum() == 14
