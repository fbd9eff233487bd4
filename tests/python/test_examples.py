"""The example notebooks."""

from pathlib import Path

import nbclient
import nbformat
import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("name", ["graphs", "latencies", "planning"])
def test_a_notebook_runs_and_keeps_its_pictures(name, tmp_path, monkeypatch):
    for variable in ("IPYTHONDIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(variable, str(tmp_path))
    folder = ROOT / "examples/notebooks"
    notebook = nbformat.read(folder / f"{name}.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=folder, timeout=300)
    shows = [cell for cell in notebook.cells if cell.cell_type == "code" and "geodesica.show(" in cell.source]
    assert shows
    for cell in shows:
        kinds = {kind for output in cell.outputs for kind in output.get("data", [])}
        assert kinds >= {"application/vnd.jupyter.widget-view+json", "text/html", "image/svg+xml"}
