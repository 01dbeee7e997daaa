import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pandas
import pytest
from sequence_pair import Pair
from shelves import shelves

import floorlab

STUDY = """[matrix]
benchmarks = ["synthetic-10"]
representations = ["lcg", "{}"]
seeds = [1, 2]
[budget]
moves = 500
"""


def study(*columns, **tables):
    matrix = {"benchmarks": ["synthetic-10"], "representations": columns, "seeds": [1]}
    return {"matrix": matrix | tables.pop("matrix", {}), "budget": {"moves": 500}} | tables


def test_the_runs_are_runs_csv_and_the_command_keeps_them(command):
    Path("study.toml").write_text(STUDY.format("tcg"))
    assert [it["state"] for it in floorlab.run("study.toml", dry_run=True)] == ["to run"] * 4
    assert os.listdir() == ["study.toml"]
    runs = floorlab.run("study.toml")
    texts = dict.fromkeys(["cell", "build", "circuit_hash"], str)
    read = pandas.read_csv("out/study/runs.csv", dtype=texts)
    pandas.testing.assert_frame_equal(pandas.DataFrame(runs), read)
    assert "0 run, 4 kept" in command("run study.toml").stderr
    assert "tcg" in Path(floorlab.report(runs, baseline="lcg")).read_text()


def test_a_dict_runs_as_its_file_does_and_compare_judges_them():
    Path("study.toml").write_text(STUDY.format("tcg"))
    old = floorlab.run("study.toml")
    new = floorlab.run(study("lcg", "tcg", matrix={"seeds": range(1, 3)}), out="new")
    assert floorlab.compare(old, new, exact=True).details["identical"]
    part = floorlab.run("study.toml", out="part", filter={"representation": ["lcg"]})
    assert len(part) == 2 and not floorlab.compare(old, part)
    with pytest.raises(floorlab.InputError, match="did you mean `lcg`"):
        floorlab.run(study("lgc"))


def test_a_function_is_told_its_problem():
    def told(circuit, seed, budget, count=1, share=0.5, on=True, word="a", other=None):
        expected = {"objective": "area", "pads": "scaled", "rotation": False}
        assert expected.items() <= circuit.conventions.items()
        assert (circuit.outline, circuit.names, seed) == ((9, 8), ("a b", "c"), 1)
        assert (budget.moves, budget.time, Path("beside").exists()) == (500, None, True)
        assert repr((count, share, on, word, other)) == "(3, 2.0, False, '7', None)"
        return floorlab.solve(circuit, seed=seed, moves=budget.moves)

    Path("beside").touch()
    circuit = floorlab.Circuit({"a b": (4, 2), "c": (2, 3)}, name="tiny").under(outline=(9, 8))
    values = {"count": 3, "share": 2, "on": False, "word": "7"}
    matrix = {"benchmarks": [circuit], "objectives": ["area"]}
    conventions = {"pads": "scaled", "rotation": False}
    [row] = floorlab.run(study(told, matrix=matrix, annealer=values, conventions=conventions))
    assert (row["status"], row["benchmark"], row["count"]) == ("ok", "tiny", 3), row["reason"]


def test_the_experiment_wins_over_a_circuits_conventions():
    circuit = floorlab.load("synthetic-5", whitespace=50, objective="area")
    matrix = {"benchmarks": [circuit], "whitespace": [60, 80], "objectives": ["wirelength"]}
    runs = floorlab.run(study("lcg", matrix=matrix))
    assert [(it["variant"], it["objective"]) for it in runs] == [
        ("lcg whitespace=60", "wirelength"),
        ("lcg whitespace=80", "wirelength"),
    ]


def test_built_circuits_without_names_compare_between_folders():
    def run(folder):
        circuits = (floorlab.Circuit([(4, 2), (2, side)]) for side in (3, 5))
        matrix = {"benchmarks": circuits, "objectives": ["area"]}
        return floorlab.run(study("lcg", matrix=matrix), out=folder)

    assert floorlab.compare(run("old"), run("new")).details["identical"]


def test_a_default_that_cannot_be_a_setting_is_left_to_the_function():
    def mine(circuit, seed, budget, T0=1.0, _quiet=True, code=None):
        assert (T0, _quiet, code) == (1.0, True, "007")
        return floorlab.solve(circuit, moves=10)

    [row] = floorlab.run(study(mine, annealer={"code": "007"}))
    assert row["status"] == "ok", row["reason"]


def test_a_crash_or_a_bad_answer_is_one_failed_row():
    methods = {
        "raises": lambda circuit, seed, budget: 1 / 0,
        "aborts": lambda circuit, seed, budget: os.abort(),
        "nothing": lambda circuit, seed, budget: None,
        "heap": lambda circuit, seed, budget: [(0, 0, *size) for size in circuit.sizes],
    }
    runs = floorlab.run(study(shelves, *methods), methods=methods)
    assert [it["status"] for it in runs] == ["ok", "failed", "failed", "failed", "illegal"]
    reasons = ["ZeroDivisionError", "SIGABRT", "must be numbers", "overlaps"]
    assert all(reason in it["reason"] for reason, it in zip(reasons, runs[1:], strict=True))


def test_a_function_is_timed_without_its_imports_and_held_to_its_budget(command):
    Path("mine.py").write_text(
        "import time\n"
        "def burn(seconds):\n"
        "    end = time.process_time() + seconds\n"
        "    while time.process_time() < end: pass\n"
        "burn(0.3)\n"
        "def place(circuit, seed, budget, share=1.0):\n"
        "    burn(share * budget.time)\n"
        "    return [(0, 1000 * at, *size) for at, size in enumerate(circuit.sizes)]\n"
    )
    Path("study.toml").write_text(
        'matrix = { benchmarks = ["synthetic-5"], representations = ["mine"], seeds = [1], '
        "share = [0.5, 3] }\nbudget.time = 0.1\n"
        'program.mine = { function = "mine.py:place", parameters.share = 1 }\n'
    )
    command("run study.toml", status=1)
    kept, over = floorlab.Runs("out/study")
    assert (kept["status"], over["status"]) == ("ok", "over-budget") and kept["cpu_s"] >= 0.05


SCRIPT = """import floorlab, helper
GAP = {gap}
KINDS = {{"a", "b", "c"}}
class Stack:
    def boxes(self, circuit):
        return [(0, (GAP + helper.MORE) * at, *it) for at, it in enumerate(circuit.sizes)]
def stack(circuit, seed, budget):
    print("ran", len(KINDS), file=open("calls", "a"))
    return Stack().boxes(circuit)
matrix = dict(benchmarks=["synthetic-5"], representations=["lcg", stack], seeds=[1])
matrix["objectives"] = ["area"]
runs = floorlab.run(dict(matrix=matrix, budget=dict(moves=100)), out="out")
print(runs[0]["cpu_s"], runs[1]["height"])
"""


def test_a_scripts_function_is_resumed_until_what_it_uses_changes(python):
    printed = []
    for lines, gap, more in [(0, 1000, 0), (3, 1000, 0), (0, 2000, 0), (0, 2000, 500)]:
        Path("helper.py").write_text(f"MORE = {more}")
        Path("script.py").write_text("\n" * lines + SCRIPT.format(gap=gap))
        printed.append(python("script.py").stdout.split())
    times, heights = zip(*printed, strict=True)
    assert len(set(times)) == 1 and len(set(heights)) == 3
    assert len(Path("calls").read_text().splitlines()) == 3


@pytest.mark.parametrize(
    ("top", "inside"), [("import mine.core", "core = mine.core"), ("", "from mine import core")]
)
def test_a_function_runs_again_after_an_edit_in_a_package_that_it_imports(python, top, inside):
    Path("script.py").write_text(
        f"import floorlab\n{top}\n"
        f"def stack(circuit, seed, budget):\n    {inside}\n"
        "    return [(0, core.GAP * at, *it) for at, it in enumerate(circuit.sizes)]\n"
        "matrix = dict(benchmarks=['synthetic-5'], representations=[stack], seeds=[1])\n"
        "print(floorlab.run(dict(matrix=matrix | dict(objectives=['area'])))[0]['height'])\n"
    )
    Path("mine").mkdir()
    heights = []
    for gap in [1000, 20000]:
        Path("mine/core.py").write_text(f"GAP = {gap}")
        heights.append(float(python("script.py").stdout))
    assert heights[1] - heights[0] == pytest.approx(4 * 19000)


def test_ctrl_c_ends_a_run_and_its_functions_and_the_next_call_resumes():
    def waits(circuit, seed, budget):
        if not Path("started").exists():
            Path("pid").write_text(str(os.getpid()))
            Path("started").touch()
            time.sleep(1000)
        return shelves(circuit, seed, budget)

    def interrupt():
        while not Path("started").exists():
            time.sleep(0.01)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        floorlab.run(study("lcg", waits))
    assert not Path("/proc", Path("pid").read_text()).exists()
    assert [it["status"] for it in floorlab.run(study("lcg", waits))] == ["ok", "ok"]


def test_slurm_tasks_run_functions_and_classes(monkeypatch):
    stand_ins = {
        "sbatch": 'while [ "${1#-}" != "$1" ]; do shift; done\n'
        'SLURM_ARRAY_TASK_ID=0 sh "$@" >&2 && touch ran && echo 1',
        "squeue": "",
        "scontrol": "echo MaxArraySize = 100",
    }
    folder = Path("it's bin").absolute()
    folder.mkdir()
    for name, script in stand_ins.items():
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{folder}:{os.environ['PATH']}")
    experiment = study("lcg", shelves, Pair, slurm={"tasks": 1})
    sent = floorlab.run(experiment, out="it's sent", slurm=True)
    here = floorlab.run(experiment, out="here")
    assert Path("ran").exists() and [it["status"] for it in sent] == ["ok"] * 3
    assert [(it["cost"], it["build"]) for it in sent] == [(it["cost"], it["build"]) for it in here]


@pytest.mark.skipif(not shutil.which("valgrind"), reason="needs Valgrind")
def test_counted_instructions_leave_out_the_interpreter():
    experiment = study("lcg", matrix={"moves": [2000, 8000]}, budget={})
    short, long = floorlab.run(experiment, count_instructions=True)
    assert 2 < long["instructions"] / short["instructions"] < 4.5


def test_the_command_has_the_binarys_exit_statuses(command, python):
    assert command("--version").stdout == f"floorlab {floorlab.__version__}\n"
    assert "Usage: floorlab" in command("nothing", status=2).stderr
    command("solve synthetic-5 --moves 50 --out a.pl")
    command("verify synthetic-5 a.pl --whitespace 0", status=1)
    assert "numpy" not in python("-X", "importtime", "-m", "floorlab", "--version").stderr


def test_the_command_keeps_the_best_floorplan_on_ctrl_c():
    line = [sys.executable, *"-m floorlab solve synthetic-20 --time 1000 --out a.pl".split()]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as child:
        assert "minimising" in child.stderr.readline()
        child.send_signal(signal.SIGINT)
        assert "Traceback" not in child.communicate(timeout=60)[1]
    assert child.returncode == 0 and floorlab.verify("synthetic-20", "a.pl").legal


def test_a_circuit_runs_as_it_was_loaded(checkout):
    sheet = floorlab.load(checkout / "crates/engine/tests/formats/samples/sheet.csv", nets="none")
    edited = floorlab.load(floorlab.load("synthetic-5").save("chip.toml")[0])
    floorlab.load("synthetic-6").save("chip.toml", force=True)
    runs = floorlab.run(study("lcg", matrix={"benchmarks": [sheet, edited]}))
    assert [it["circuit_hash"] for it in runs] == [sheet.hash, edited.hash]
