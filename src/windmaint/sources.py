"""Which code this process runs, so that it shares no work with a process that runs other code."""

import hashlib
from contextvars import ContextVar
from pathlib import Path

#: True within a task on a Dask worker.
ON_CLUSTER = ContextVar("on_cluster", default=False)


def _checksum() -> str:
    package, digest = Path(__file__).parent, hashlib.sha256()
    for name in sorted(path.relative_to(package).as_posix() for path in package.rglob("*.py")):
        if not any(part.startswith(".") for part in name.split("/")):
            digest.update(name.encode() + (package / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


#: Of the package's source files, when this process first imported the package.
CHECKSUM_AT_IMPORT = _checksum()
