from pathlib import Path

import pytest

NOTEBOOKS = Path(__file__).parent.parent / "notebooks"


@pytest.mark.parametrize(
    ("name", "check"),
    [
        # The mean of 400 points whose standard deviation is about 1, against another such mean.
        ("from-a-table", "assert np.abs(predicted.mean(0) - day_6.mean(0)).max() < 4 * (2 / 400) ** 0.5"),
        (
            "grade-a-solver",
            "assert exact[-1]['coupling']['withinNoise'] and not grades[-1]['coupling']['withinNoise']\n"
            "assert grades[-2]['control']['relativeL2'] < 1",
        ),
    ],
)
def test_a_notebook_runs_and_ends_with_a_figure(name, check, tmp_path):
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    notebook = nbformat.read(NOTEBOOKS / f"{name}.ipynb", 4)
    notebook.cells.append(nbformat.v4.new_code_cell(check))
    nbclient.execute(notebook, cwd=str(tmp_path))
    assert "image/png" in notebook.cells[-2].outputs[-1]["data"]
