"""A tiny study, which the tests add to a copy of the project."""

import nbformat

NOTEBOOK = "notebooks/70_towers_model.ipynb"
STUDY = {
    "src/windmaint/towers/__init__.py": "",
    "src/windmaint/towers/parameters.py": """
from windmaint.validation import Frozen

class Parameters(Frozen):
    sections: int = 3
""",
    "src/windmaint/towers/experiments.py": """
from windmaint.compendium.project import read_data
from windmaint.parallel import parallel_map

def heights(sections: int):
    tasks = [(read_data("towers", "section"),)] * sections
    return {"tower": sum(parallel_map(abs, tasks, "Sections"))}
""",
    "data/towers/section.csv": "height_m\n30\n",
    "data/towers/index.csv": "paper,item,subject,file,notebook,reason\n"
    "towers2030,Table 1,Heights,results/towers/heights.csv,70_towers_model,\n",
}
STORY = """
from windmaint.compendium.cache import cached
from windmaint.compendium.ledger import Claim
from windmaint.compendium.outputs import Outputs
from windmaint.presentation.style import new_figure
from windmaint.towers import experiments

out = Outputs("70_towers_model")
tower = cached(experiments.heights, sections=sections)["tower"]
out.table(tower, "heights", "The tower.")
out.figure(new_figure()[0], "tower", "The tower.")
height = Claim("towers.height", "Table 1", "Height", "m", "90", tower.height_m[0], note="Sum")
out.claims([height])
"""
PARAMETERS = 'from windmaint.compendium.project import param\nsections = param("towers.sections")'


def write_notebook(folder, *codes, parameters=PARAMETERS):
    cells = [nbformat.v4.new_code_cell(parameters, metadata={"tags": ["parameters"]})]
    cells += map(nbformat.v4.new_code_cell, codes)
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})
    nbformat.write(notebook, folder / NOTEBOOK)
