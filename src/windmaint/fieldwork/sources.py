"""Fetch the public files that data/field/files.csv lists, and build each farm's records."""

import hashlib
import tarfile
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from time import sleep
from urllib.parse import quote

import pandas as pd

from windmaint.compendium.project import project_path
from windmaint.fieldwork import records
from windmaint.files import checksum, write_whole
from windmaint.validation import InputError

FARMS = {"la_haute_borne": "La Haute Borne", "edp": "EDP"}
_ATTEMPTS, _TIMEOUT_SECONDS = 5, 60
_FIRST_PAUSE_SECONDS, _LONGEST_PAUSE_SECONDS = 1.0, 300
_TEMPORARY_STATUSES = (408, 429, 500, 502, 503, 504)


def records_file(farm: str) -> Path:
    """Where `build` puts a farm's records."""
    return project_path("downloads", f"{farm}.csv")


def log_file() -> Path:
    """Where `build` puts EDP's failure log."""
    return project_path("downloads", "edp_failures.csv")


def build(farm: str, mirror: str = "") -> Path:
    """Fetch a farm's files into ``downloads/``, join them, and return the file of its records."""
    listed = pd.read_csv(project_path("data/field/files.csv"))
    parts = fetch(listed[listed.farm == farm], project_path("downloads", farm), mirror)
    if farm == "la_haute_borne":
        return records.save(records.la_haute_borne(parts), records_file(farm))
    records.save(records.edp_log([part for part in parts if part.suffix == ".csv"]), log_file())
    signals = records.edp([part for part in parts if part.suffix == ".parquet"])
    return records.save(signals, records_file(farm))


def fetch(listed: pd.DataFrame, folder: Path, mirror: str = "") -> list[Path]:
    """The `listed` files (file, sha256, address) in `folder`, each checked against its SHA-256.

    Those that are there already are kept. `mirror` stands in for the addresses: a local folder,
    whose subfolders and tar archives are searched too, or a web address that serves the names.
    """
    absent = listed[[checksum(folder / row.file) != row.sha256 for row in listed.itertuples()]]
    if mirror and not mirror.startswith(("http://", "https://")):
        _copy(dict(zip(absent.file, absent.sha256, strict=True)), Path(mirror), folder)
    else:
        for row in absent.itertuples():
            address = f"{mirror.rstrip('/')}/{quote(row.file)}" if mirror else row.address
            _download(address, row.sha256, folder / row.file)
    return [folder / name for name in listed.file]


def _download(address: str, sha256: str, target: Path) -> None:
    """Try a few times, with pauses that double, or that are as long as the server asks."""
    import requests

    for attempt in range(_ATTEMPTS):
        pause_seconds = _FIRST_PAUSE_SECONDS * 2**attempt
        try:
            response = requests.get(address, timeout=_TIMEOUT_SECONDS)
        except OSError as error:
            problem = f"the download failed ({type(error).__name__}: {error})"
        else:
            if response.ok and hashlib.sha256(response.content).hexdigest() == sha256:
                write_whole(target, response.content)
                return
            problem = f"the server answered {response.status_code} {response.reason}"
            if response.ok:
                problem = f"it does not have the listed checksum, {sha256}"
            asked_seconds = _retry_after_seconds(response.headers.get("Retry-After", ""))
            if asked_seconds > _LONGEST_PAUSE_SECONDS:
                problem += f", and asks for a pause of {asked_seconds / 60:.0f} minutes"
                break
            if not asked_seconds and response.status_code not in _TEMPORARY_STATUSES:
                break
            pause_seconds = max(pause_seconds, asked_seconds)
        if attempt < _ATTEMPTS - 1:
            sleep(pause_seconds)
    raise InputError(
        f"{address}: {problem}. The files that did arrive are kept: run `make field` again, or "
        "give a folder that holds the files with FROM=FOLDER"
    )


def _retry_after_seconds(header: str) -> float:
    """The header holds a number of seconds or a date. Anything else counts as no request."""
    from urllib3.exceptions import InvalidHeader
    from urllib3.util import Retry

    try:
        return Retry().parse_retry_after(header)
    except InvalidHeader:
        return 0.0


def _copy(wanted: Mapping[str, str], source: Path, folder: Path) -> None:
    if not source.is_dir():
        raise InputError(f"{source}: no such folder")
    missing, altered = dict(wanted), set()
    for name, content in _found(missing, source):
        if hashlib.sha256(content).hexdigest() == missing[name]:
            write_whole(folder / name, content)
            del missing[name]
        else:
            altered.add(name)
    if missing:
        name = min(altered & set(missing) or missing)
        problem = "does not have the listed checksum" if name in altered else "is not there"
        raise InputError(f"{source}: {name} {problem} (files still needed: {len(missing)})")


def _found(names: Collection[str], source: Path) -> Iterator[tuple[str, bytes]]:
    """The content of each file under `source` that has one of `names`, which may shrink."""
    files = sorted(path for path in source.rglob("*") if path.is_file())
    for path in files:
        if path.name in names:
            yield path.name, path.read_bytes()
    for path in files:
        if not names or ".tar" not in path.suffixes:
            continue
        try:
            with tarfile.open(path, "r|*") as archive:
                for member in archive:
                    name = Path(member.name).name
                    if member.isfile() and name in names and (file := archive.extractfile(member)):
                        yield name, file.read()
        except (tarfile.TarError, EOFError) as error:
            raise InputError(f"{path} cannot be unpacked: {error}") from None
