import os
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from tests.oracles import ROOT

pytestmark = pytest.mark.external


def execute(notebook):
    from nbclient import NotebookClient

    NotebookClient(
        notebook, timeout=400, resources={"metadata": {"path": ROOT / "notebooks"}}
    ).execute()
    return notebook


def shown(notebook):
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", ()))
    return [
        o.get("text") or o.data["text/plain"] for o in outputs if o.output_type != "display_data"
    ]


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_a_notebook_runs_and_is_stored_with_its_outputs(path):
    import nbformat

    stored = nbformat.read(path, 4)
    assert path.stat().st_size < 10**6
    assert not re.search(r"site-packages|/(home|tmp|root|Users)/", "".join(shown(stored)))
    assert len(shown(execute(nbformat.read(path, 4)))) == len(shown(stored)) > 0


@pytest.mark.parametrize(
    ("name", "whole", "part", "table"),
    [
        ("6-long-spans", "seq 2 12", "seq 2 4", "long-spans.csv"),
        (
            "7-palestrina",
            "palestrina --csv",
            "palestrina/Sanctus_00_* --csv",
            "palestrina-canons.csv",
        ),
    ],
)
def test_a_stored_table_is_what_its_command_makes(name, whole, part, table):
    import nbformat

    cells = nbformat.read(ROOT / f"notebooks/{name}.ipynb", 4).cells
    (script,) = re.findall(r"```sh\n(.*?)```", "".join(cell.source for cell in cells), re.DOTALL)
    assert whole in script
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    shorter = script.replace(whole, part)
    subprocess.run(["bash", "-ec", shorter], env=os.environ | {"PATH": path}, check=True)
    made, stored = pd.read_csv(table), pd.read_csv(ROOT / "notebooks" / table)
    assert list(made) == list(stored)
    # Floats guide the bounds, so their last digits may differ from machine to machine.
    both = made.merge(stored, on=[key for key in ("file", "scheme") if key in made])
    assert len(both) == len(made) > 0
    assert (both.lower_x <= both.upper_y).all() and (both.lower_y <= both.upper_x).all()


def test_progress_appears_in_a_notebook():
    from nbformat.v4 import new_code_cell, new_notebook

    code = "import algflex.progress; algflex.progress.PATIENCE = 0; algflex.solve('accepit').nodes"
    outputs = execute(new_notebook(cells=[new_code_cell(code)])).cells[0].outputs
    assert outputs[0].output_type == "display_data"
    assert outputs[-1].data["text/plain"] == "441"
