"""Generated farms as sites keep them: the clean result, or a refusal that names the cause."""

import json

import numpy as np
import openpyxl
import pandas as pd
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from scipy import stats

from windmaint import farm
from windmaint.readers import read_components
from windmaint.readers.tables.logs import read_failures
from windmaint.validation import InputError

UNTIL = pd.Timestamp("2023-06-30")
COSTS = pd.DataFrame({"component": ["Yaw drive"], "part_cost": 900, "labour_cost": 100})
HEADERS = [
    ("turbine", "component", "date", "kind", "status", "position"),
    ("LOCATION", "Part", "ACTFINISH", "WORKTYPE", "STATUS", "Slot"),
    ("WEA", "Bauteil", "Datum", "Auftragsart", "Systemstatus", "Einbauort"),
    ("Aerogenerador", "Componente", "Fecha", "Motivo", "Situación", "Posición"),
]
WORDS = [
    (["CM", "EM"], ["PM"], ["INSP", "Annual service"], ["CLOSE", "COMP"], ["CAN", "WAPPR"]),
    (["Störung"], ["Geplanter Tausch"], ["Ölwechsel"], ["TECO CNF PRT"], ["CLSD DLFL", "REL"]),
    (["Correctivo"], ["Preventivo"], ["Inspección"], ["Cerrada"], ["Anulada"]),
    (["Z1 breakdown"], ["Scheduled replacement"], ["Planned check"], ["Done"], ["Not done"]),
]
DATES = ["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%y/%m/%d", "%d/%m/%y", "%d %b %Y 14:30", "%y.%m.%d"]


def generate(seed, turbines=12, positions=("",), shape=2.5, scale_days=1500):
    """A log and its fleet, and each life's length and whether it ended in a failure."""
    rng = np.random.default_rng(seed)
    fleet = pd.DataFrame({"turbine": [f"WT{n + 1:02}" for n in range(turbines)]})
    fleet["commissioned"] = pd.Timestamp("2009-03-17")
    entries, lives = [], []
    for turbine in fleet.itertuples():
        for position in positions:
            day = turbine.commissioned
            while day <= UNTIL:
                life, planned = 9 + int(scale_days * rng.weibull(shape)), rng.integers(900, 4000)
                left = (UNTIL - day).days
                lives.append((min(life, planned, left), life <= min(planned, left)))
                day += pd.Timedelta(days=min(life, planned))
                kind = "failure" if life <= planned else "preventive"
                entries.append((turbine.turbine, "Yaw drive", day, kind, position))
    log = pd.DataFrame(entries, columns=["turbine", "component", "date", "kind", "position"])
    return log[log.date <= UNTIL].reset_index(drop=True), fleet, np.array(lives)


def warnings(fitted):
    return " ".join(note for note in fitted.notes if note.startswith("Warning"))


def as_kept(log, rng, folder):
    """The same renewals among services and cancelled orders, in a random language and layout."""
    failure, preventive, service, done, undone = WORDS[rng.integers(len(WORDS))]
    size = len(log)
    kinds = np.where(log.kind == "failure", rng.choice(failure, size), rng.choice(preventive, size))
    log = log.assign(kind=kinds, status=rng.choice(done, size))
    noise = log.assign(date=rng.permutation(log.date))
    services = noise[:15].assign(kind=rng.choice(service, 15), component="")
    cancelled = noise[15:25].assign(status=rng.choice(undone, 10))
    log["component"] = rng.choice(["Yaw drive", "YAW-DRIVE", "yawdrive", "Yaw drives "], size)
    log["turbine"] = log.turbine.mask(rng.random(size) < 0.3, log.turbine.str.replace("T0", "t-"))
    log["position"] = log.position.mask(rng.random(size) < 0.3, "Pos. " + log.position.str.lower())
    rows = pd.concat([log, services, cancelled]).sample(frac=1, random_state=rng)
    rows["date"] = rows.date.dt.strftime(str(rng.choice(DATES)))
    rows = rows.rename(columns=dict(zip(HEADERS[0], HEADERS[rng.integers(4)], strict=True)))
    rows = rows[rng.permutation(rows.columns)]
    form = rng.choice(["frame", "xlsx", "parquet", ",", ";", "\t"])
    path = folder / "log"
    if form == "xlsx":
        rows.to_excel(path := folder / "log.xlsx", index=False, startrow=2)
    elif form == "parquet":
        rows.to_parquet(path)
    elif form != "frame":
        text = "Work orders, all sites\n" + rows.to_csv(index=False, sep=form)
        path.write_text(text, rng.choice(["utf-8-sig", "utf-16", "cp1252"]))
    return rows if form == "frame" else path


@pytest.mark.parametrize("seed", range(8))
def test_any_layout_and_spelling_gives_the_fit_of_the_true_lives(seed, tmp_path):
    rng = np.random.default_rng(seed)
    positions = ("A", "B", "C") if seed % 2 else ("",)
    log, fleet, lives = generate(seed, rng.integers(10, 16), positions, rng.uniform(1, 4))
    (fit,) = farm.fit(as_kept(log, rng, tmp_path), fleet=fleet, until=UNTIL).fits.values()
    ages, failed = lives[lives[:, 0] > 0].T
    assert fit.failures == failed.sum()
    # At the peak of the likelihood, both of its slopes vanish.
    hazard = (ages / fit.scale_days) ** fit.shape
    assert hazard.sum() == pytest.approx(fit.failures)
    assert (failed * (1 + np.log(hazard))).sum() == pytest.approx((hazard * np.log(hazard)).sum())


@pytest.fixture(scope="module")
def clean():
    log, fleet, _ = generate(100, turbines=20)
    log = log.drop(columns="position")
    return log, fleet, farm.fit(log, fleet=fleet, until=UNTIL, costs=COSTS)


def test_the_command_is_the_function_and_changes_no_input(clean, command, tmp_path):
    log, fleet, fitted = clean
    assert not fitted.notes
    assert log.equals(generate(100, turbines=20)[0].drop(columns="position"))
    assert list(fleet) == ["turbine", "commissioned"] and len(COSTS.columns) == 3
    codes = log.assign(kind=log.kind.map({"failure": "10", "preventive": "Z B"}), component="YD")
    codes.to_csv(tmp_path / "log.csv", index=False)
    fleet.to_csv(tmp_path / "fleet.csv", index=False)
    run = "fit", tmp_path / "log.csv", "--fleet", tmp_path / "fleet.csv", "--until", UNTIL.date()
    assert "--kind WORD=" in command(*run, "--kind", "10=failure", refused=True)
    assert "--kind 10=broken" in command(*run, "--kind", "10=broken", refused=True)
    told = "--kind", "10=failure", "--kind", "z b=preventive", "--same", "yd=Yaw drive"
    assert command(*run, *told)["components"] == fitted.to_dict()["components"]
    assert json.loads(json.dumps(fitted.to_dict())) == fitted.to_dict()


@pytest.mark.parametrize(
    ("change", "keywords", "message"),
    [
        ({"status": "Z9"}, {}, 'statuses={"WORD"'),
        ({}, {"columns": {"position": "Place"}}, '"Place"}`: no such header'),
        ({}, {"columns": {"colour": "x"}}, "none of turbine"),
        ({}, {"same": {"Fan": "Pump"}}, "no renewal in the log is of Fan"),
        ({}, {"until": "03/04/2021"}, "until"),
        ({}, {"until": pd.NaT}, "until"),
        ({}, {"until": "2001-01-01", "costs": COSTS}, "No turbine was commissioned"),
        ({"turbine": "WT99"}, {}, "not in the fleet list"),
        ({"position": lambda log: np.resize(["1", "2", ""], len(log))}, {}, "row 3.*a position"),
        (
            {"position": lambda log: np.resize(list("ABC"), len(log))},
            {"costs": COSTS.assign(quantity=2)},
            "quantity of 2",
        ),
    ],
)
def test_refusals_name_the_cause(clean, change, keywords, message):
    log, fleet, _ = clean
    with pytest.raises(InputError, match=message):
        farm.fit(log.assign(**change), **{"fleet": fleet, "until": UNTIL, **keywords})


def yearly_services(log):
    days = pd.date_range("2010-05-01", UNTIL, freq="365D")
    visits = log[["turbine", "component"]].drop_duplicates()
    visits = visits.merge(pd.DataFrame({"date": days, "kind": "PM"}), how="cross")
    return pd.concat([log[log.kind == "failure"], visits])


@pytest.mark.parametrize(
    ("spoil", "warning"),
    [
        (lambda log: log[log.date > "2013-09"], "as records_from"),
        (lambda log: log[log.date < "2021"], "as `until`"),
        (lambda log: log[~log.date.between("2015", "2019")], "no entry from 2014"),
        (lambda log: log.assign(kind=log.kind.where(log.index > 3)), "4 entries have no kind"),
        (lambda log: log.assign(Remark=np.resize(["", "job cancelled"], len(log))), "Remark"),
        (lambda log: log.replace({"component": {"Yaw drive": "Yaw drv"}}), "`same="),
        (lambda log: log.replace({"component": {"Yaw drive": "Yaw drive assy"}}), "`same="),
        (lambda log: log.assign(Active=np.resize(["TRUE", "FALSE"], len(log))), "Active"),
        (lambda log: log.assign(is_failure=np.resize([1, 1, 0], len(log))), "is_failure"),
        (yearly_services, 'kinds={"WORD": "ignore"}'),
    ],
)
def test_what_may_spoil_a_fit_gets_a_warning(clean, spoil, warning):
    log, fleet, _ = clean
    assert warning in warnings(farm.fit(spoil(log), fleet=fleet, until=UNTIL, costs=COSTS))


def test_a_turbine_that_falls_silent_is_named():
    log, fleet, _ = generate(0, scale_days=250)
    log = log[(log.turbine != "WT03") | (log.date < "2014")]
    assert "WT03 have no entries" in warnings(farm.fit(log, fleet=fleet, until=UNTIL))


def test_day_numbers_of_a_workbook_from_1904(clean, tmp_path):
    log, fleet, fitted = clean
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    numbered = log.assign(date=(log.date - pd.Timestamp("1904-01-01")).dt.days)
    for row in [list(log), *numbered.to_numpy().tolist()]:
        book.active.append(row)
    book.save(tmp_path / "log.xlsx")
    assert farm.fit(tmp_path / "log.xlsx", fleet=fleet, until=UNTIL).fits == fitted.fits


def test_a_turbine_that_was_sold_is_evidence_until_then(clean):
    log, fleet, _ = clean
    sold = fleet.assign(Sold=np.where(fleet.index < 8, "2016-02-01", "9999-12-31"))
    fitted = farm.fit(log, fleet=sold, until=UNTIL, costs=COSTS)
    lives = pd.concat(
        farm.fit(log[log.turbine.isin(group.turbine)], fleet=group, until=until).lives
        for group, until in ((fleet[:8], "2016-02-01"), (fleet[8:], UNTIL))
    )
    data = stats.CensoredData.right_censored(lives.exit_days, ~lives.failed)
    shape, _, scale = stats.weibull_min.fit(data, 2, floc=0, scale=1500)
    fit = fitted.fits["Yaw drive"]
    assert (fit.shape, fit.scale_days) == pytest.approx((shape, scale), rel=1e-3)
    assert fitted.components.turbine.tolist() == fleet.turbine[8:].tolist()


def test_alike_parts_each_get_their_age_and_all_the_columns_of_the_costs():
    fleet = pd.DataFrame({"turbine": ["T"], "commissioned": "2023-01-01"})
    log = pd.DataFrame({"turbine": "T", "component": "Yaw drive", "position": ["all", "1 + 3"]})
    log["date"] = ["2023-03-01", "2023-06-20"]
    costs = COSTS.assign(quantity=4, repair_hours=8, lead_days="2 weeks", max_wind=12, max_wave="")
    fitted = farm.fit(log, fleet=fleet, until=UNTIL, costs=costs)
    parts = read_components(fitted.components).values
    assert parts.component.tolist() == [f"Yaw drive #{n}" for n in (1, 2, 3, 4)]
    assert parts.age_days.tolist() == [10, 121, 10, 121]
    carried = parts[["repair_hours", "lead_days", "max_wind", "failures"]].iloc[0]
    assert carried.tolist() == [8, 14, 12, 6] and parts.max_wave.isna().all()


def test_alike_parts_without_positions_get_only_a_rate():
    log, fleet, lives = generate(1, positions=("A", "B", "C"))
    log = log.drop_duplicates(["turbine", "date"]).drop(columns="position")
    fitted = farm.fit(log, fleet=fleet, until=UNTIL, costs=COSTS.assign(quantity=3))
    fit = fitted.fits["Yaw drive"]
    assert fit.model == "exponential" and "position" in warnings(fitted)
    assert fit.scale_days == pytest.approx(lives[:, 0].sum() / (log.kind == "failure").sum())


def test_records_from_mid_life_keep_the_fit_and_shorten_unknown_ages():
    log, fleet, _ = generate(2, turbines=60, scale_days=700)
    late = {"fleet": fleet.assign(records_from="2021-06-01"), "until": UNTIL, "costs": COSTS}
    fitted = farm.fit(log[log.date >= "2021-06-01"], **late)
    fit = fitted.fits["Yaw drive"]
    assert fit.scale_days_ci[0] < 709 < fit.scale_days_ci[1] < 900
    assert fitted.components.age_days.max() < 1500
    as_original = farm.fit(log[log.date >= "2021-06-01"], **late, assume_original=True)
    assert as_original.components.age_days.max() == (UNTIL - fleet.commissioned[0]).days


def test_names_stay_text_in_every_output(clean):
    log, fleet, _ = clean
    name = "=<script>$\\x$"
    costs = COSTS.assign(component=name)
    fitted = farm.fit(log.assign(component=name), fleet=fleet, until=UNTIL, costs=costs)
    files = fitted.files()
    assert f"\n'{name},".encode() in files["lifetimes.csv"]
    for page in (files["report.html"].decode(), fitted._repr_html_()):
        assert "=&lt;script&gt;" in page and "<script" not in page and "http" not in page
    assert b"data:image/png" in files["report.html"]


def test_failures_without_a_fleet_list(clean, tmp_path):
    log = clean[0].assign(position="")
    failures, _ = read_failures(
        as_kept(log, np.random.default_rng(2), tmp_path), years=(2009, 2024)
    )
    assert failures.date.tolist() == sorted(log.date[log.kind == "failure"])
    renewals, _ = read_failures(log, preventive=True)
    assert renewals.kind.value_counts().to_dict() == log.kind.value_counts().to_dict()
