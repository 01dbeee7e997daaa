import os
import signal
from pathlib import Path

import pytest
from sequence_pair import Pair

import floorlab

QUICK = {"seeds": 1, "steps": 20, "long_run": 10}


class Forgetful(Pair):
    def undo(self):
        pass


class Heap(Pair):
    def pack(self, sizes):
        return [(0, 0)] * len(sizes)


class Raises(Pair):
    def move(self, random):
        raise KeyError("mine")


def study(*columns):
    matrix = {"benchmarks": ["synthetic-8"], "representations": columns, "seeds": [1]}
    return {"matrix": matrix, "budget": {"moves": 300}}


def test_it_anneals_repeatably_with_outlines_and_sizers():
    first, second = (
        floorlab.solve("synthetic-10", representation=Pair, moves=2000, whitespace=30) for _ in "12"
    )
    assert first.legal and first.representation == "Pair" and (first.boxes == second.boxes).all()
    assert first.hpwl < floorlab.solve(first.circuit, representation=Pair, moves=1).hpwl
    soft = floorlab.solve("synthetic-6", representation=Pair, moves=100, soft=(0.5, 2))
    assert soft.legal and soft.sizer == "exact"


@pytest.mark.parametrize(("broken", "rule"), [(Forgetful, "Undo"), (Heap, "Legal")])
def test_the_suite_names_the_rule_that_is_broken(broken, rule):
    with pytest.raises(floorlab.Failure, match=f"`{broken.__name__}`.*{rule}"):
        floorlab.check_representation(broken, **QUICK)


def test_its_exception_is_the_callers_and_in_an_experiment_one_failed_row(capfd, caplog):
    for call in [
        lambda: floorlab.solve("synthetic-8", representation=Raises, moves=100),
        lambda: floorlab.solve("synthetic-8", representation=Raises, moves=100, runs=2),
        lambda: floorlab.check_representation(Raises, **QUICK),
    ]:
        with pytest.raises(KeyError, match="mine") as raised:
            call()
        assert raised.traceback[-1].name == "move"
    good, bad = floorlab.run(study(Pair, Raises))
    assert good["status"] == "ok" and "`move` of `Raises` raised KeyError" in bad["reason"]
    assert 'raise KeyError("mine")' in caplog.text and capfd.readouterr().err == ""


@pytest.mark.parametrize(
    ("corners", "error"),
    [
        ([(0, 0)], "1 corners for 3 blocks"),
        ([(0, -1)] * 3, "outside"),
        ([(0, 2**31 - 1)] * 3, "outside"),
        ([(0.5, 0)] * 3, "integer"),
    ],
)
def test_a_packing_that_is_no_packing_is_refused(corners, error):
    wrong = type("Wrong", (Pair,), {"pack": lambda self, sizes: corners})
    with pytest.raises((ValueError, TypeError), match=error):
        floorlab.solve("synthetic-3", representation=wrong, moves=10)


def test_a_class_must_be_whole_and_have_its_own_name():
    with pytest.raises(floorlab.InputError, match="lacks move, pack, start, undo"):
        floorlab.solve("synthetic-3", representation=floorlab.Representation)
    with pytest.raises(floorlab.InputError, match="`lcg` already"):
        floorlab.run(study("lcg"), methods={"lcg": Pair})


def test_only_the_runs_of_a_changed_class_are_redone():
    class Mine(Pair):
        pass

    def states():
        return [it["state"] for it in floorlab.run(study("lcg", Mine), dry_run=True)]

    runs = floorlab.run(study("lcg", Mine))
    assert states() == ["done", "done"]
    assert "Mine" in Path(floorlab.report(runs)).read_text()
    Mine.undo = Forgetful.undo
    assert states() == ["done", "to run"]


def test_ctrl_c_ends_its_search_and_the_suite():
    class Interrupts(Pair):
        def move(self, random):
            if not Path("sent").exists():
                Path("sent").touch()
                os.kill(os.getpid(), signal.SIGINT)
            super().move(random)

    with pytest.raises(KeyboardInterrupt) as raised:
        floorlab.solve("synthetic-8", representation=Interrupts, time=1e4)
    assert raised.value.result.legal
    Path("sent").unlink()
    with pytest.raises(KeyboardInterrupt):
        floorlab.check_representation(Interrupts, long_run=10**7)
