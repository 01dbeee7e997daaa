import json
import os
import pickle
import shutil
import signal
import threading
import time
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import floorlab
from floorlab import _flags, _native


@pytest.fixture(scope="module")
def result():
    return floorlab.solve("synthetic-20", whitespace=30, moves=3000)


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("--whitespace 25 --seed 7", {"whitespace": np.float32(25), "seed": np.int64(7)}),
        ("--runs 3 --weights 1:2", {"runs": 3, "weights": [1, 2], "time": None}),
        (
            "--representation lcg --soft 1/3:3 --sizer none --rotation off --set screening=off",
            {
                "representation": "lcg",
                "soft": (1 / 3, 3),
                "sizer": "none",
                "rotation": False,
                "set": {"screening": False},
            },
        ),
    ],
)
def test_solve_gives_the_commands_floorplan_to_the_last_bit(command, flags, keywords):
    printed = command(f"solve synthetic-20 --moves 3000 {flags} --out theirs.pl --json").stdout
    ours = floorlab.solve(floorlab.load("synthetic-20"), moves=3e3, out="ours.pl", **keywords)
    assert Path("ours.pl").read_text() == Path("theirs.pl").read_text()
    assert ours.figures | {"cpu_s": 0} == json.loads(printed) | {"cpu_s": 0}
    read = floorlab.verify(ours.circuit, "theirs.pl")
    assert (read.boxes == ours.boxes).all() and read.orientations == ours.orientations


def test_the_typed_keywords_are_the_commands_flags():
    for name in ["solve", "verify", "improve", "run", "report", "compare", "reading"]:
        typed = set(getattr(_flags, f"{name.title()}Flags").__annotations__)
        typed |= {"representation", "start"} if name == "solve" else set()
        assert typed == set(_native.keywords(name)), name


def test_verify_judges_boxes_with_or_without_orientations(result):
    assert set(result.orientations) & {"E", "W", "FE", "FW"}
    for orientations in [result.orientations, None]:
        again = floorlab.verify("synthetic-20", result.boxes.tolist(), orientations, whitespace=30)
        assert (again.legal, again.hpwl) == (True, result.hpwl)
    assert "shape" in floorlab.verify(result.circuit, result.boxes, ["N"] * 20).faults[0]
    assert "outline" in floorlab.verify(result.circuit, result, whitespace=0).faults[0]
    for value, fault in [(result.boxes[1, :2], "overlaps"), (np.nan, "finite")]:
        boxes = result.boxes.copy()
        boxes[0, :2] = value
        assert fault in " ".join(floorlab.verify(result.circuit, boxes).faults)


def test_improve_and_start_take_a_result_boxes_or_a_file():
    rough = floorlab.solve("synthetic-20", whitespace=60, objective="area", moves=2000, out="a.pl")
    circuit = floorlab.load("synthetic-20", whitespace=60)
    given = [rough, rough.boxes, Path("a.pl")]
    assert all(floorlab.improve(circuit, it).hpwl < rough.hpwl for it in given)
    assert floorlab.improve(circuit, rough.boxes, ["N"] * 20, trust_dims=True).legal
    started = [floorlab.solve(circuit, start=it, moves=500).hpwl for it in given]
    assert started[0] == started[2] != floorlab.solve(circuit, moves=500).hpwl
    with pytest.raises(floorlab.Failure, match="the placement is illegal"):
        floorlab.improve(circuit, rough.boxes * (0, 0, 1, 1))


def test_a_result_draws_saves_and_survives_a_pickle(result, command):
    again = pickle.loads(pickle.dumps(result))
    assert again.figures == result.figures and (again.boxes == result.boxes).all()
    assert ElementTree.fromstring(again._repr_svg_()).tag.endswith("svg")
    for extension in ["pl", "svg", "csv"]:
        again.save(f"ours.{extension}")
        command(f"solve synthetic-20 --whitespace 30 --moves 3000 --out theirs.{extension}")
        assert Path(f"ours.{extension}").read_text() == Path(f"theirs.{extension}").read_text()
    again.save("ours.json")
    assert (floorlab.verify(result.circuit, "ours.json").boxes == result.boxes).all()


def test_a_design_is_saved_as_the_command_does_even_from_a_pickle(checkout, command, caplog):
    for name in ["macros.def", "macros.lef"]:
        shutil.copy(checkout / "crates/runner/tests/fixtures/usage" / name, name)
    pickled = pickle.dumps(floorlab.solve("macros.def", lef="macros.lef", halo=1, moves=500))
    pickle.loads(pickled).save("ours.def", "ours.tcl")
    command("solve macros.def --lef macros.lef --halo 1 --moves 500 -o theirs.def -o theirs.tcl")
    for extension in ["def", "tcl"]:
        assert Path(f"ours.{extension}").read_text() == Path(f"theirs.{extension}").read_text()
    assert floorlab.verify("macros.def", "ours.def", lef=["macros.lef"]).legal
    Path("macros.def").unlink()
    assert pickle.loads(pickled).legal and "no DEF can be saved" in caplog.text


def test_saving_spares_users_files_but_not_what_an_earlier_call_read(result):
    Path("mine.pl").write_text("notes")
    with pytest.raises(floorlab.InputError, match="force"):
        result.save("mine.pl")
    result.save("mine.pl", force=True)
    floorlab.verify(result.circuit, "mine.pl").save("mine.pl")
    result.circuit.save("chip.blocks")
    with pytest.raises(floorlab.InputError, match="part of the input"):
        floorlab.solve(floorlab.load("chip.blocks"), moves=10).save("chip.pl")


def test_a_search_that_finds_nothing_legal_says_so_and_saves_nothing(caplog):
    circuit = floorlab.Circuit([(2, 2), (2, 2)], outline=(3, 3))
    nearest = floorlab.solve(circuit, moves=200)
    assert not nearest.legal and "no legal floorplan" in caplog.text
    for save in [
        lambda: nearest.save("a.pl"),
        lambda: floorlab.solve(circuit, moves=9, out="a.pl"),
    ]:
        with pytest.raises(floorlab.Failure):
            save()
    nearest.save("a.svg")
    assert os.listdir() == ["a.svg"]


@pytest.mark.parametrize(
    ("keyword", "value"),
    [("time", -1), ("time", float("nan")), ("representation", "lgc"), ("soft", "2:1"), ("runs", 0)],
)
def test_a_bad_value_has_the_commands_message(command, capfd, keyword, value):
    with pytest.raises(floorlab.InputError) as raised:
        floorlab.solve("synthetic-5", **{keyword: value})
    assert f"error: {raised.value}\n" in command(f"solve synthetic-5 --{keyword}={value}", 2).stderr
    assert capfd.readouterr() == ("", "")


def test_other_mistakes_are_named(result):
    circuit = result.circuit
    for call, message in [
        (lambda: floorlab.solve(circuit, witespace=10), "did you mean `whitespace`"),
        (lambda: floorlab.solve(circuit, time=1, moves=1), "cannot be used with"),
        (lambda: floorlab.solve(circuit, nets="none"), "give `nets` to `load`"),
        (lambda: floorlab.solve([(1, 2)]), "expected a circuit"),
        (lambda: floorlab.verify(circuit, result, objective="area"), "unknown keyword"),
        (lambda: floorlab.verify(circuit, result.boxes[1:]), r"\(20, 4\), not \(19, 4\)"),
        (lambda: floorlab.verify(circuit, result.boxes, ["up"] * 20), "unknown orientation `up`"),
        (lambda: floorlab.verify(circuit, None), "must be numbers"),
        (lambda: floorlab.verify("synthetic-5", result), "which this circuit lacks"),
        (lambda: floorlab.wirelengths(circuit, result.boxes), "placements, 20, 4"),
        (lambda: circuit.under(seed=1), "unknown keyword"),
    ]:
        with pytest.raises(floorlab.InputError, match=message):
            call()


def test_warnings_go_to_logging(caplog):
    floorlab.solve("synthetic-5", moves=10, sizer="exact")
    assert [it.levelname for it in caplog.records if "no block is soft" in it.message] == [
        "WARNING"
    ]


def test_ctrl_c_ends_one_search_with_its_best_and_leaves_others_alone():
    beside = []
    other = threading.Thread(target=lambda: beside.append(floorlab.solve("synthetic-9", time=0.6)))
    other.start()
    # The timer can only run if the search has released the GIL.
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt) as raised:
        floorlab.solve("synthetic-20", time=1e4)
    assert raised.value.result.legal and raised.value.result.interrupted
    other.join()
    assert not beside[0].interrupted and not floorlab.solve("synthetic-9", moves=10).interrupted
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_budget_in_seconds_starts_with_the_call():
    while time.thread_time() < 0.3:
        pass
    assert floorlab.solve("synthetic-9", time=0.1, representation="lcg").moves > 100


@pytest.mark.parametrize("conventions", [{}, {"pads": "scaled"}, {"whitespace": 300}])
def test_a_batch_has_the_figures_of_verify(conventions):
    nets = [[{"block": 0, "offset": (0.5, -0.25)}, 1], [1, 2, 3], [0, 4]]
    circuit = floorlab.Circuit([(4, 2), (2, 3), (1, 5)], nets, [(0, 9), (9, 1)], weights=[1, 2, 3])
    random = np.random.default_rng(1)
    boxes = random.uniform(0, 9, (3001, 3, 4)).astype(np.float32)
    boxes[:, :, 2:] = circuit.sizes
    boxes[::2, 0, 2:] = 2, 4
    for turns in [None, random.choice(["N", "FE", "S"], (3001, 3)), ["W", "N", "FN"]]:
        scores = floorlab.score(circuit, boxes, turns, **conventions)
        assert (floorlab.wirelengths(circuit, boxes, turns, **conventions) == scores.hpwl).all()
        for at in [0, 1, 2, 3, 3000]:
            own = turns[at] if isinstance(turns, np.ndarray) else turns
            one = floorlab.verify(circuit, boxes[at], own, **conventions)
            assert (one.legal, one.area, one.hpwl) == (
                scores.legal[at],
                scores.area[at],
                scores.hpwl[at],
            )
    assert floorlab.wirelengths(circuit, boxes[:0]).shape == (0,)


def test_a_placement_with_a_nan_has_no_figures():
    circuit = floorlab.Circuit([(4, 2), (2, 3)], [[0, 1]])
    boxes = np.array([[(0, 0, 4, 2), (4, 0, 2, 3)]] * 2, dtype=float)
    boxes[1, 1, 0] = np.nan
    legal, *figures = floorlab.score(circuit, boxes)
    assert legal.tolist() == [True, False]
    assert np.isnan(figures).tolist() == [[False, True]] * 6


def test_a_result_meets_another_circuit_by_its_names():
    sizes, nets = {"a": (4, 2), "b": (2, 3), "c": (1, 5)}, [["a", "b"]]
    result = floorlab.solve(floorlab.Circuit(sizes, nets), moves=500)
    reordered = floorlab.verify(floorlab.Circuit(dict(reversed(sizes.items())), nets), result)
    assert (reordered.legal, reordered.hpwl) == (True, result.hpwl)
    assert floorlab.solve(floorlab.Circuit(sizes | {"d": (1, 1)}, nets), start=result).legal
    with pytest.raises(floorlab.InputError, match="places `c`"):
        floorlab.verify(floorlab.Circuit({"a": (4, 2), "b": (2, 3)}), result)
