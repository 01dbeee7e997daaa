import csv
from pathlib import Path

import nbclient
import nbformat
import pytest


@pytest.mark.parametrize(
    ("line", "columns"),
    [
        ("sequence_pair.py", {"lcg", "sequence-pair", "Pair"}),
        ("shelves.py", {"lcg", "shelves", "wide shelves"}),
        ("tuning.py --trials 3 --moves 1000", {"default", "tuned"}),
    ],
)
def test_an_example_ends_in_a_report(checkout, python, line, columns):
    name, *flags = line.split()
    printed = python(checkout / "examples/python" / name, *flags).stdout
    [table] = Path("out").glob("*/runs.csv")
    rows = list(csv.DictReader(table.read_text().splitlines()))
    assert {(it["variant"], it["status"]) for it in rows} == {(it, "ok") for it in columns}
    assert all(column in printed for column in columns)


def test_the_sequence_pair_is_short(checkout):
    assert len((checkout / "examples/python/sequence_pair.py").read_text().splitlines()) < 60


def test_the_contest_entry_keeps_the_hard_rules(checkout, python):
    first, *boxes = python(checkout / "examples/python/floorset_contest.py").stdout.splitlines()
    assert ": legal" in first and len(boxes) == 6
    assert boxes[0] == "(0.0, 0.0, 4.0, 3.0)" and boxes[1].endswith("5.0, 4.0)")


def test_the_guide_runs(checkout, python):
    python(Path(__file__).with_name("pages.py"), checkout / "docs/how-to/python.md")
    tables = [path.read_text() for path in Path("out").glob("*/runs.csv")]
    assert tables and all(it.count(",ok,") == it.count("\n") - 1 for it in tables)


def test_the_notebook_draws_and_runs_its_own_function(checkout):
    notebook = nbformat.read(checkout / "examples/python/tutorial.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=600).execute()
    outputs = [it.get("data", {}) for cell in notebook.cells for it in cell.get("outputs", [])]
    drawn = [it["text/plain"] for it in outputs if "image/svg+xml" in it]
    assert len(drawn) == 2 and all(": legal" in it for it in drawn)
    assert Path("out/tutorial/runs.csv").read_text().count(",ok,") == 9
