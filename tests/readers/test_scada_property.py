"""For any simulated farm, every layout and spelling reads as the clean one, or is refused."""

import gzip
import zipfile
from dataclasses import dataclass
from random import Random

import pandas as pd
import pytest

from windmaint.monitoring.signals import SIGNALS
from windmaint.readers import ReadOptions, read_scada
from windmaint.readers.parser import cells

from .scada_farms import TEMPERATURES, assert_same, in_unit, simulate

SPELLINGS = [
    "|".join(SIGNALS),
    "Ws_avg|P_avg|Rs_avg|Ba_avg|Ot_avg|Yt_avg|Gb1t_avg|Gost_avg",
    "WindSpeed|ActivePower|RotorRPM|PitchAngle|OutdoorTemp|NacelleTemp|GbxBearingTemp|GbxOilTemp",
    "Windgeschwindigkeit|Wirkleistung|Rotordrehzahl|Blattwinkel|Außentemperatur|Gondeltemperatur|"
    "Getriebelagertemperatur|Getriebeöltemperatur",
    "Velocidad del viento|Potencia activa|Velocidad rotor|Ángulo de paso|Temperatura ambiente|"
    "Temp. góndola|Temp. rodamiento multiplicadora|Temp. aceite multiplicadora",
    "Vitesse du vent|Puissance|Vitesse rotor|Angle de calage|Température extérieure|"
    "Température nacelle|Température palier multiplicateur|Température d'huile",
    "WIND SPEED AVG|POWER AVG|ROTOR SPEED AVG|PITCH AVG|T_AMB|T_NACELLE|T_HSS_BEARING|T_GEAR_OIL",
]
NAMES = [("T01", "T02", "T10"), ("WEA 1", "WEA 2", "WEA 3"), ("R80711", "R80721", "R80790")]
FREE_NAMES = [*NAMES, ("Anna", "Berta", "Clara"), ("1", "2", "3"), ("A", "C", "F")]
STAMPS = [
    "%Y-%m-%d|%H:%M:%S",
    "%d.%m.%Y|%H:%M",
    "%d/%m/%Y|%H:%M",
    "%m/%d/%Y|%I:%M %p",
    "%d-%b-%Y|%H:%M",
]


@dataclass
class Exporter:
    """Writes tables, indexed by time, in one house style that `random` chooses."""

    random: Random

    def __post_init__(self):
        pick = self.random.choice
        self.unit = pick("CCFK")
        self.power_unit, self.per_kw = pick([("kW", 1), ("MW", 1e-3), ("W", 1e3)])
        self.mark = pick(["{}", "{} ({})", "{} [{}]"])
        self.per_kw = 1 if self.mark == "{}" else self.per_kw
        self.spelling = dict(zip(SIGNALS, pick(SPELLINGS).split("|"), strict=True))
        self.day, self.clock = pick(STAMPS).split("|")
        self.stamp_headers = pick([["timestamp"], ["Quand"], ["Datum", "Uhrzeit"], ["Dag", "Kl."]])
        self.turbine_header = pick(["turbine", "Anlagen-Nr.", "ID Aerogenerador", "Objekt", "Kone"])
        self.separator, self.decimal = pick([",.", ";,", "\t.", ";."])
        self.encoding = pick(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
        self.packing = pick(["csv", "csv", "csv.gz", "zip", "parquet"])
        self.title = pick(["", "", "Wind farm report, power and temperature\n\n"])

    def spelt(self, truth):
        frame = truth.copy()
        frame["power"] = frame.power * self.per_kw
        headers = self.spelling | {
            "power": self.mark.format(self.spelling["power"], self.power_unit)
        }
        for name in set(TEMPERATURES) & set(frame):
            frame[name] = in_unit(frame[name], self.unit)
            headers[name] = self.mark.format(headers[name], f"°{self.unit}".replace("°K", "K"))
        return frame.round(7).rename(columns=headers)

    def write(self, frame, stem):
        frame = frame.copy()
        stamps = [frame.index.strftime(self.day), frame.index.strftime(self.clock)]
        if len(self.stamp_headers) == 1:
            stamps = [stamps[0] + " " + stamps[1]]
        for at, header in enumerate(self.stamp_headers):
            frame.insert(at, header, stamps[at])
        stem.parent.mkdir(exist_ok=True)
        path = stem.with_name(f"{stem.name}.{self.packing}")
        text = self.title + frame.to_csv(index=False, sep=self.separator, decimal=self.decimal)
        content = text.encode(self.encoding)
        if self.packing == "parquet":
            frame.to_parquet(path, index=False)
        elif self.packing == "zip":
            with zipfile.ZipFile(path, "w") as archive:
                archive.writestr(f"{stem.name}.csv", content)
        else:
            path.write_bytes(gzip.compress(content) if self.packing == "csv.gz" else content)

    def stacked(self, farm):
        frames = [frame.assign(**{self.turbine_header: name}) for name, frame in farm.items()]
        return self.random.choice([pd.concat(frames), pd.concat(frames).sort_index(kind="stable")])

    def side_by_side(self, farm):
        label = self.random.choice(["{0} {1}", "{0}.{1}", "{0}_{1}", "{1} - {0}"])
        frames = [
            f.rename(columns=lambda h, n=name: label.format(n, h)) for name, f in farm.items()
        ]
        return pd.concat(frames, axis=1)

    def melted(self, frame, keep=None):
        tag, value = self.random.choice(
            [("Tag", "Value"), ("Messstelle", "Wert"), ("Mikä", "Arvo")]
        )
        return frame.melt(keep, var_name=tag, value_name=value, ignore_index=False)


def one_file(exporter, farm, folder):
    exporter.write(exporter.stacked(farm), folder / "export")


def wide(exporter, farm, folder):
    exporter.write(exporter.side_by_side(farm), folder / "export")


def tags(exporter, farm, folder):
    exporter.write(
        exporter.melted(exporter.stacked(farm), exporter.turbine_header), folder / "tags"
    )


def tags_with_turbines(exporter, farm, folder):
    exporter.write(exporter.melted(exporter.side_by_side(farm)), folder / "tags")


def signals_apart(exporter, farm, folder):
    for number, columns in enumerate([slice(0, 1), slice(1, 2), slice(2, None)]):
        some = {name: frame.iloc[:, columns] for name, frame in farm.items()}
        exporter.write(exporter.stacked(some), folder / f"part{number}")


def overlapping_files(exporter, farm, folder):
    for name, frame in farm.items():
        exporter.write(frame[:120], folder / f"{name}_2023-03-10")
        exporter.write(frame[80:], folder / "later" / f"{name}_2023-03-11")


LAYOUTS = {
    one_file: FREE_NAMES,
    wide: FREE_NAMES,
    tags: FREE_NAMES,
    tags_with_turbines: FREE_NAMES,
    signals_apart: FREE_NAMES,
    overlapping_files: NAMES,
}


def check_layout(layout, seed, folder):
    """Whether the farm was read. A refusal must name the option that settles it."""
    random = Random(f"{layout.__name__} {seed}")
    signals = random.choice([SIGNALS, SIGNALS, ["power", "ambient_temp", "oil_temp"]])
    names = random.choice(LAYOUTS[layout])[: random.randint(2, 3)]
    start = random.choice(["2023-03-10"] * 5 + ["2023-03-01"])  # The second has no day above 12.
    climate = random.uniform(-15, 30)
    farm = {
        n: simulate(random.getrandbits(32), start=start, climate=climate)[signals] for n in names
    }
    exporter = Exporter(random)
    layout(exporter, {name: exporter.spelt(truth) for name, truth in farm.items()}, folder)
    turbines, _, errors = read_scada([folder], ReadOptions())
    if errors:
        assert start == "2023-03-01", errors
        assert all("`date_order`" in text for text in errors.values()), errors
        assert not turbines
        return False
    assert [records.turbine for records in turbines] == list(farm)
    for records in turbines:
        assert_same(records, farm[records.turbine])
        assert set(records.missing) == set(SIGNALS) - set(signals)
        assert records.stretches.empty
    return True


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_and_spelling_gives_the_clean_records(layout, tmp_path):
    folders = [tmp_path / f"try {seed}" for seed in range(4)]
    assert sum(check_layout(layout, seed, folder) for seed, folder in enumerate(folders)) >= 2


@pytest.mark.parametrize("ending", ["", "Total\n"])
def test_small_batches_give_what_one_does(write, monkeypatch, ending):
    """The date order shows only in the last batch, and an odd row ends the quick reading."""
    monkeypatch.setattr(cells, "BATCH_CHARACTERS", 4000)
    truth = simulate(1)
    path = write(truth.to_csv(date_format="%d/%m/%Y %H:%M") + ending)
    (records,), _, _ = read_scada([path])
    assert_same(records, truth)
    assert records.quality["rows_read"] == len(truth)
