import pandas as pd
import pytest

from windmaint.compendium import cache
from windmaint.compendium.project import check_params, param, saved_result
from windmaint.files import whole_file
from windmaint.validation import InputError


@pytest.fixture
def write_params(tmp_path, monkeypatch):
    (tmp_path / "notebooks").mkdir()
    monkeypatch.chdir(tmp_path / "notebooks")
    return (tmp_path / "params.yaml").write_text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sede: 1", "sede: unknown key"),
        ("seed: -1", "seed: Input should be greater"),
        ("costs: {model: {power_kv: 1}}", "costs.model.power_kv: unknown key"),
        ("costs: {model: {power_kw: .nan}}", "costs.model.power_kw"),
        ("costs: {model: {extra_hours: {min: 3, max: 2}}}", "costs.model.extra_hours: min"),
        ("costs: {grid: {populations: [9, 5]}}", "costs.grid.populations"),
        ("seed: 1\nseed: 2", "duplicate key"),
        ("gearbox: {source: {train_until: 2015-01-01}}", "source.train_until: .* in quotes"),
    ],
)
def test_mistakes_are_named(write_params, text, message):
    write_params(text)
    with pytest.raises(InputError, match=message):
        check_params()


def test_exponents_are_numbers(write_params):
    write_params("costs: {model: {price_per_kwh: 1e-7}}")
    assert param("costs.model")["price_per_kwh"] == 1e-7


def test_stored_tables_serve_only_their_own_arguments_code_and_data(write_params, tmp_path):
    write_params("compute: {workers: 1}")
    (tmp_path / "code/__pycache__").mkdir(parents=True)
    for name in ("data.csv", "code/model.py"):
        (tmp_path / name).write_text("as stored")
    calls = []

    def square(side: int):
        calls.append(side)
        return {"areas": pd.DataFrame({"area": [side**2]})}

    square.__module__ = "windmaint.shapes.experiments"
    cache.store(square, ["data.csv", "code"], side=3)
    (tmp_path / "code/__pycache__/model.pyc").write_text("litter")
    assert [cache.cached(square, side=side)["areas"].area[0] for side in (3, 4, 3)] == [9, 16, 9]
    assert calls == [3, 4]
    for name in ("data.csv", "code/model.py"):
        (tmp_path / name).write_text("edited")
        cache.cached(square, side=3)
        (tmp_path / name).write_text("as stored")
        cache.cached(square, side=3)
    assert calls == [3, 4, 3, 3]


def test_stored_tables_notice_a_change_further_upstream(write_params, tmp_path):
    write_params("compute: {workers: 1}")
    (tmp_path / "side.txt").write_text("3")

    def sides():
        return {"sides": pd.DataFrame({"side": [int((tmp_path / "side.txt").read_text())]})}

    def areas():
        return {"areas": cache.cached(sides)["sides"] ** 2}

    sides.__module__ = areas.__module__ = "windmaint.shapes.experiments"
    cache.store(sides, ["side.txt"])
    cache.store(areas, ["intermediate/shapes_sides"])
    (tmp_path / "side.txt").write_text("4")
    assert cache.cached(areas)["areas"].side[0] == 16


def test_a_result_that_is_still_to_come_names_its_notebooks(write_params, tmp_path):
    write_params("seed: 1")
    (tmp_path / "dvc.yaml").write_text(
        "stages: {10_a: {outs: [parts/a.csv]}, 20_b: {outs: [parts/b.csv: {cache: false}]}}"
    )
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts/a.csv").touch()
    assert saved_result("parts/a.csv") == tmp_path / "parts/a.csv"
    with pytest.raises(InputError, match=r"run first: 20_b$"):
        saved_result("parts")


def test_a_failed_write_keeps_the_old_file(tmp_path):
    target = tmp_path / "table.csv"
    target.write_text("old")
    with pytest.raises(KeyboardInterrupt), whole_file(target) as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_stored_tables_follow_a_parameter_that_the_experiment_reads_itself(write_params):
    def seeded():
        return {"seeds": pd.DataFrame({"seed": [param("se" + "ed")]})}

    seeded.__module__ = "windmaint.shapes.experiments"
    write_params("seed: 1")
    cache.store(seeded, [])
    write_params("seed: 2")
    assert cache.cached(seeded)["seeds"].seed[0] == 2
