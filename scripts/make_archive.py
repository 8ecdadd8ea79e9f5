"""Write dist/windmaint-<version>.zip, fit to deposit as supplementary material."""

import hashlib
from importlib.metadata import version

from windmaint.compendium.project import project_path
from windmaint.copies import archive, left_out
from windmaint.files import write_whole

if __name__ == "__main__":
    name = f"windmaint-{version('windmaint')}"
    content = archive(project_path(), name)
    write_whole(project_path("dist", f"{name}.zip"), content)
    checksum = f"{hashlib.sha256(content).hexdigest()}  {name}.zip\n"
    write_whole(project_path("dist", f"{name}.zip.sha256"), checksum)
    if others := left_out(project_path()):
        print(f"Left out, as not the project's own: {', '.join(others)}")
        print("To pack a source file, add it to git. List a data file in data/licences.csv too.")
    print(f"Wrote dist/{name}.zip ({len(content) / 1e6:.0f} MB)")
