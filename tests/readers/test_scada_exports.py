import pickle
import zipfile

import numpy as np
import pandas as pd
import pytest

from windmaint.readers.files.finding import find_files
from windmaint.readers.parser import signal_names
from windmaint.readers.scada import open_scada
from windmaint.validation import InputError

from .scada_farms import assert_same, read, read_one, refusal, simulate

ONE, OTHER = simulate(1), simulate(2)
FARM = {"T01": ONE, "T02": OTHER}
GEARBOX = ["nacelle_temp", "bearing_temp", "oil_temp"]


def assert_farm(turbines, farm=FARM):
    assert list(turbines) == list(farm)
    for name, truth in farm.items():
        assert_same(turbines[name], truth)


@pytest.mark.parametrize(
    "header",
    [
        "Generator bearing temperature",
        "Main bearing temp",
        "Hyd_Oil_Temp_Avg",
        "Gear oil temperature, Max (°C)",
        "Gear oil pressure",
        "Reactive power",
        "Blindleistung",
        "Power (kWh)",
        "Power (°C)",
        "Gb1t_max",
        "Wind direction",
    ],
)
def test_a_lookalike_is_no_signal(header):
    taken, _ = signal_names.assign(["wind_speed", "ambient_temp", header], {}, one_turbine=False)
    assert list(taken) == [0, 1]


def test_numbered_sensors_and_statistics_are_no_turbines():
    extra = {"Power L1": 1, "Power L2": 2, "Power max": 3, "Oil temp max": 4}
    frame = ONE.rename(columns={"bearing_temp": "Gearbox bearing 1 temp"}).assign(**extra)
    turbines, notes = read(frame.assign(**{"Gearbox bearing 2 temp": 5.0}).iloc[:, ::-1])
    assert_farm(turbines, {"T1": ONE})
    assert turbines["T1"].columns["bearing_temp"] == "Gearbox bearing 1 temp"
    assert "not used: Gearbox bearing 2 temp" in notes


def test_headers_of_several_rows(write):
    for levels in ([0, 1], [1, 0]):
        table = pd.concat(FARM, axis=1).reorder_levels(levels, axis=1)
        assert_farm(read(write(table.to_csv()))[0])
        named = pd.concat(FARM, axis=1, names=["turbine", "signal"]).reorder_levels(levels, axis=1)
        assert_farm(read(write(named.to_csv()))[0])
    header, *rows = ONE.assign(power=ONE.power / 1000).to_csv().splitlines(keepends=True)
    assert_same(read_one(write("".join([header, ",m/s,MW,rpm,°,°C,°C,°C,°C\n", *rows]))), ONE)


def test_a_sheet_for_each_turbine_or_a_file_for_each_signal(tmp_path):
    with pd.ExcelWriter(tmp_path / "farm.xlsx") as workbook:
        pd.DataFrame({"About": ["An export"]}).to_excel(workbook, sheet_name="Cover", index=False)
        for name, truth in FARM.items():
            truth[:20].to_excel(workbook, sheet_name=name)
    turbines, notes = read(tmp_path / "farm.xlsx")
    assert_farm(turbines, {name: truth[:20] for name, truth in FARM.items()})
    assert "Cover is passed over" in notes
    (tmp_path / "signals").mkdir()
    for signal in ONE:
        table = pd.DataFrame({name: truth[signal] for name, truth in FARM.items()})
        table.to_csv(tmp_path / "signals" / f"{signal}_2023.csv")
    assert_farm(read(tmp_path / "signals")[0])


def test_one_mast_serves_the_farm():
    mast = ONE[["ambient_temp"]]
    bare = {name: truth.drop(columns="ambient_temp") for name, truth in FARM.items()}
    expected = {name: truth.join(mast) for name, truth in bare.items()}
    wide = pd.concat([frame.add_prefix(f"{name} ") for name, frame in bare.items()], axis=1)
    assert_farm(read(wide.join(mast))[0], expected)
    turbines, notes = read(bare | {"Met mast": mast})
    assert_farm(turbines, expected)
    assert "ambient_temp serves each turbine" in notes


def test_a_historian_with_its_own_stamps_units_and_statistics():
    rows = ONE.melt(ignore_index=False).assign(UoM="", Aggregate="Avg")
    oil = rows.variable == "oil_temp"
    rows.loc[oil, "value"] += 273.15
    rows.loc[oil, "UoM"] = "degK"
    rows = pd.concat([rows, rows.assign(Aggregate="Max", value=rows.value + 3)])
    late = pd.Series(np.arange(8), ONE.columns)[rows.variable].to_numpy()
    assert_same(read_one(rows.set_axis(rows.index + pd.to_timedelta(late, "s"))), ONE)


def test_a_slower_signal_holds_until_its_next_reading():
    air = ONE.ambient_temp[::2]
    records = read_one([ONE.drop(columns="ambient_temp"), air.to_frame()])
    assert_same(records, ONE.assign(ambient_temp=air.reindex(ONE.index).ffill()))


def test_a_change_of_step_is_no_gap():
    truth = pd.concat([ONE[:120], ONE[120::2]])
    records = read_one(truth)
    assert_same(records, truth)
    assert records.quality["gaps"] == 0


@pytest.mark.parametrize(
    "stamps",
    [
        lambda times: {"time": times.as_unit("ms").asi8},
        lambda times: {"Date": (times - pd.Timestamp("1899-12-30")) / pd.Timedelta("1D")},
        lambda times: {"Date": times.date, "Time": times.time},
        lambda times: {"Date": times.normalize(), "Time": times - times.normalize()},
        lambda times: {"Date": times.strftime("%Y%m%d"), "Time": times.hour * 100 + times.minute},
        lambda times: {p: getattr(times, p) for p in ("year", "month", "day", "hour", "minute")},
        lambda times: {"Time (UTC+2)": (times + pd.Timedelta("2h")).strftime("%d.%m.%Y %H:%M")},
    ],
)
def test_stamps_in_other_forms(write, stamps):
    frame = ONE.reset_index(drop=True).assign(**stamps(ONE.index))
    assert_same(read_one(frame), ONE)
    assert_same(read_one(write(frame.to_csv(index=False))), ONE)


def test_two_turbines_are_never_merged(write, tmp_path):
    both = pd.concat(FARM.values())
    assert 'columns={"turbine"' in refusal(both)
    assert 'columns={"turbine"' in refusal(pd.concat([ONE[:4], OTHER[:4]]))
    sites = both.assign(turbine="T01", Park=np.repeat(["North", "South"], len(ONE)))
    assert list(read(sites)[0]) == ["North", "South"]
    named = [write(truth.assign(turbine="A").to_csv(), f"{n}.csv") for n, truth in FARM.items()]
    assert "name them apart" in refusal(named)
    apart = pd.concat([ONE.assign(Olio=1), OTHER.assign(Olio=2).shift(freq="5min")])
    assert 'columns={"turbine"' in refusal(apart)
    assert 'columns={"turbine"' in refusal(apart.sort_index())
    in_turn = pd.concat([ONE[:96].assign(Olio="Anna"), OTHER[96:].assign(Olio="Berta")])
    assert 'columns={"turbine"' in refusal(in_turn)
    assert list(read(in_turn.replace({"Anna": "WT1", "Berta": "WT2"}))[0]) == ["WT1", "WT2"]


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"T01_train": ONE[:99], "T01_test": ONE[90:]}, ["T01"]),
        ({"T01": ONE[:96], "T02": OTHER[96:]}, ["T01", "T02"]),
        ({"T01": ONE, "T02": ONE}, ["T01", "T02"]),
        ({"jan": ONE[:96], "feb": ONE[96:]}, ["T1"]),
        ({"north": ONE, "south": OTHER}, ["north", "south"]),
        ({"north_2022": ONE[:96], "north_2023": ONE[96:], "south": OTHER}, ["north", "south"]),
        ({"WTG 1/scada": ONE[:96], "WTG 2/scada": OTHER[96:]}, ["WTG 1", "WTG 2"]),
        ({"east/T01": ONE, "west/T01": OTHER}, ["east T01", "west T01"]),
        ({"a": ONE[:96].assign(Olio="Anna"), "b": OTHER[96:].assign(Olio="Eva")}, ["Anna", "Eva"]),
        ({"RUN01": ONE[:120], "RUN02": ONE[80:]}, ["T1"]),
        ({"first": ONE, "second": OTHER}, ["first", "second"]),
        ({"heat": ONE[GEARBOX], "load": ONE.drop(columns=GEARBOX)}, ["T1"]),
    ],
)
def test_files_that_name_no_turbine(tmp_path, files, expected):
    for name, frame in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        frame.to_csv(tmp_path / f"{name}.csv")
    assert list(read(tmp_path)[0]) == expected


def test_a_file_that_is_passed_over_is_named(tmp_path, write):
    with zipfile.ZipFile(write(b"", "inner.zip"), "w") as archive:
        archive.writestr("T02.csv", OTHER.to_csv())
    with zipfile.ZipFile(tmp_path / "outer.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("2023/T01.parquet", ONE.to_parquet())
        archive.writestr("T03.xls", "")
        archive.write(tmp_path / "inner.zip", "inner.zip")
    (tmp_path / "inner.zip").rename(tmp_path / "T04.7z")
    (tmp_path / "loop").symlink_to(tmp_path)
    turbines, notes = read(tmp_path)
    assert_farm(turbines)
    assert "T03.xls: passed over" in notes
    assert "T04.7z: passed over" in notes
    assert "cannot be read" in refusal(write(b"PK\x03\x04 cut short", "T05.zip"))
    assert len(find_files([tmp_path, tmp_path / "outer.zip"])[0]) == 3


def test_what_is_needed_and_what_is_only_missed():
    records = read_one(ONE[["power", "ambient_temp", "bearing_temp"]])
    assert records.missing == ["wind_speed", "rotor_speed", "pitch", "nacelle_temp", "oil_temp"]
    assert 'columns={"power": "HEADER"}' in refusal(ONE.rename(columns={"power": "X1"}))
    assert "bearing_temp or oil_temp" in refusal(ONE.drop(columns=GEARBOX))


def test_chosen_and_watched_headers():
    frame = pd.concat(
        [f.assign(X9=f.oil_temp + 9).add_prefix(f"{n}.") for n, f in FARM.items()], axis=1
    )
    turbines, _ = read(frame, watch={"stator": "X9"})
    assert_same(turbines["T02"], OTHER.assign(stator=OTHER.oil_temp + 9))
    assert turbines["T02"].columns["stator"] == "T02.X9"
    turbines, _ = read(frame, columns={"oil_temp": "x9"})
    assert_same(turbines["T01"], ONE.assign(oil_temp=ONE.oil_temp + 9))
    for name in ("oil_temp", "turbine", "timestamp"):
        with pytest.raises(InputError, match=f'"{name}": "X8".*no file has'):
            read(frame, columns={name: "X8"})
    with pytest.raises(InputError, match=r'"stator": "X8".*no file has'):
        read(frame, watch={"stator": "X8"})


def test_ignored_columns_that_may_matter_get_a_note():
    quality = np.where(np.arange(len(ONE)) % 7, "Good", "Bad")
    _, notes = read(ONE.assign(Q=quality, Curtailed=0, Humidity=0.5))
    assert "Q is not used, so rows that say 'Bad'" in notes
    assert "Curtailed" in notes
    assert "Humidity" not in notes


def test_a_second_header_in_another_order_is_refused(write):
    assert_same(read_one(write(ONE[:50].to_csv() + ONE[50:].to_csv())), ONE)
    assert "row 52: a second header" in refusal(
        write(ONE[:50].to_csv() + ONE.iloc[50:, ::-1].to_csv())
    )


def test_numbers_as_people_type_them(write):
    rows = ONE[:3].assign(power=["１２.５", "1 234.5", "−7"])
    assert_same(read_one(write(rows.to_csv())), ONE[:3].assign(power=[12.5, 1234.5, -7]))


def test_dataframes_are_not_changed():
    stacked = pd.concat(FARM, names=["turbine"])
    local = stacked.tz_localize("UTC", level=1).tz_convert("Asia/Tokyo", level=1)
    for frame in (stacked, local, stacked.reset_index().astype(object), pd.concat(FARM, axis=1)):
        before = frame.copy()
        assert_farm(read(frame)[0])
        pd.testing.assert_frame_equal(frame, before)


def test_a_turbine_travels_without_its_records():
    with open_scada(FARM) as fleet:
        sent = pickle.dumps(fleet.turbines[1])
        assert len(sent) < OTHER.to_numpy().nbytes / 4
        assert_same(pickle.loads(sent).load(), OTHER)
    assert not fleet.turbines[1].parts[0].store.exists()
