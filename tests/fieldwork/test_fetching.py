"""Fetching, against a server of our own on loopback and against local folders."""

import hashlib
import json
import tarfile
import threading
import time
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, HTTPServer

import pandas as pd
import pytest

from windmaint.fieldwork import records, sources
from windmaint.pipeline import field
from windmaint.validation import InputError

FILES = {"a.csv": b"first\n" * 1000, "b.csv": b"second\n" * 1000}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        name = self.path.rpartition("/")[2]
        self.server.asked.append(name)
        content, fault = FILES[name], self.server.faults.get(name)
        busy = self.server.busy.pop(0) if self.server.busy else None
        self.send_response(429 if busy is not None else 404 if fault == "absent" else 200)
        if busy:
            self.send_header("Retry-After", busy)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write({"cut": content[:100], "altered": content.upper()}.get(fault, content))

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as running:
        running.asked, running.faults, running.busy, running.pauses = [], {}, [], []
        monkeypatch.setattr(sources, "sleep", running.pauses.append)
        running.address = f"http://127.0.0.1:{running.server_port}"
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield running
        running.shutdown()


@pytest.fixture
def listed(server):
    rows = [
        (name, hashlib.sha256(content).hexdigest(), f"{server.address}/pinned/{name}")
        for name, content in FILES.items()
    ]
    return pd.DataFrame(rows, columns=["file", "sha256", "address"])


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("fault", "cause"), [("cut", "download failed"), ("altered", "checksum"), ("absent", "404")]
)
def test_a_bad_download_leaves_nothing_and_the_next_run_goes_on(
    server, listed, tmp_path, fault, cause
):
    server.faults["b.csv"] = fault
    with pytest.raises(InputError, match=f"b.csv: .*{cause}"):
        sources.fetch(listed, tmp_path)
    assert list(contents(tmp_path)) == ["a.csv"]
    server.faults.clear()
    sources.fetch(listed, tmp_path)
    assert contents(tmp_path) == FILES and server.asked.count("a.csv") == 1


def test_pauses_double_or_last_as_long_as_the_server_asks(server, listed, tmp_path):
    server.busy += ["", "soon", "17", formatdate(time.time() + 100, usegmt=True)]
    sources.fetch(listed, tmp_path)
    assert contents(tmp_path) == FILES
    assert server.pauses[:3] == [1, 2, 17] and 17 < server.pauses[3] <= 100


def test_a_server_that_asks_for_an_hour_is_not_asked_again(server, listed, tmp_path):
    server.busy.append("3600")
    with pytest.raises(InputError, match=r"429 .* a pause of 60 minutes"):
        sources.fetch(listed, tmp_path)
    assert (server.asked, server.pauses) == (["a.csv"], [])


def test_a_spoilt_copy_is_fetched_again_from_a_mirror(server, listed, tmp_path):
    (tmp_path / "a.csv").write_bytes(b"edited")
    sources.fetch(listed.assign(address=""), tmp_path, f"{server.address}/mirror/")
    assert contents(tmp_path) == FILES


def test_a_folder_and_its_archives_stand_in_for_the_network(server, listed, tmp_path):
    (inner := tmp_path / "mirror" / "inner").mkdir(parents=True)
    (inner / "a.csv").write_bytes(FILES["a.csv"])
    with pytest.raises(InputError, match=r"b\.csv is not there"):
        sources.fetch(listed, tmp_path / "to", str(inner.parent))
    (inner / "b.csv").write_bytes(b"another")
    with pytest.raises(InputError, match=r"b\.csv does not have the listed checksum"):
        sources.fetch(listed, tmp_path / "to", str(inner.parent))
    (tmp_path / "b.csv").write_bytes(FILES["b.csv"])
    with tarfile.open(inner / "parts.tar.xz", "w:xz") as archive:
        archive.add(tmp_path / "b.csv", "deep/b.csv")
    sources.fetch(listed, tmp_path / "to", str(inner.parent))
    assert (contents(tmp_path / "to"), server.asked) == (FILES, [])


def test_every_listed_file_is_pinned(root):
    table = pd.read_csv(root / "data/field/files.csv")
    assert set(table.farm) == set(sources.FARMS) and table.file.is_unique
    assert table.address.str.contains(r"^https://.*/[0-9a-f]{40}/").all()
    assert table.sha256.str.fullmatch("[0-9a-f]{64}").all()


def test_parts_are_joined_in_order_of_time_across_a_clock_change(write):
    header = "Wind_turbine_name,Date_time,P_avg,Unused\n"
    summer, winter = "A,2017-10-29T02:50:00+02:00,1.004,0\n", "A,2017-10-29T02:00:00+01:00,2,0\n"
    parts = [write(header + winter, "1.csv"), write(header + summer + winter, "2.csv")]
    assert records.la_haute_borne(parts).P_avg.tolist() == [1, 2]


def test_results_that_are_older_than_their_code_get_a_warning(tmp_path, monkeypatch, capsys):
    files = ["params.yaml", "notebooks/field/45.ipynb", "src/model.py"]
    for name in [*files, "results/gearbox/field/made_from.json"]:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("{}")
    stamp = dict.fromkeys(files[1:], hashlib.sha256(b"{}").hexdigest())
    (tmp_path / "results/gearbox/field/made_from.json").write_text(json.dumps({"edp": stamp}))
    monkeypatch.chdir(tmp_path)

    def warning(code):
        field.warn_if_older_than(code)
        return capsys.readouterr().err

    (tmp_path / "src/model.py").write_text("changed")
    assert not warning(["src/other.py"])
    assert "src/model.py" in warning(["src/model.py"]) and "src/model.py" in warning(None)
    (tmp_path / files[1]).write_text("changed")
    assert files[1] in warning([])
