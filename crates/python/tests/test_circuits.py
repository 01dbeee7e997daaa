import pickle
from pathlib import Path

import numpy as np
import pandas
import pytest

import floorlab


def chip():
    return floorlab.Circuit(
        {
            "cpu": (4, 2),
            "cache": {"area": 8, "aspect": (2, 4), "halo": 0.5},
            "pll": {"size": (1, 1), "at": (0, 0)},
            "phy": {"size": (3, 1), "edge": "top", "turnable": False},
        },
        nets=[["cpu", 1], {"pins": [{"block": 0, "offset": (0.5, 0)}, 4], "weight": 3}],
        pads={"clock": (0, 9)},
        outline=(10, 9),
        keep_outs=[(8, 0, 10, 2)],
        groups=[["cpu", 3]],
        name="chip",
    )


def test_a_built_circuit_gives_its_parts_as_arrays():
    circuit = chip()
    assert (len(circuit), circuit.names[1], circuit.pad_names) == (4, "cache", ("clock",))
    assert circuit.sizes.tolist() == [[4, 2], [4, 2], [1, 1], [3, 1]]
    assert circuit.aspects[1].tolist() == [2, 4] and circuit.soft.tolist() == [0, 1, 0, 0]
    assert [net.tolist() for net in circuit.nets] == [[0, 1], [0, 4]]
    assert circuit.weights.tolist() == [1, 3] and circuit.pin_offsets[2].tolist() == [0.5, 0]
    assert (circuit.pads.tolist(), circuit.outline, circuit.block_area) == ([[0, 9]], (10, 9), 20)
    assert {it["kind"] for it in circuit.constraints} == {"halo", "at", "edge", "keep-out", "group"}
    with pytest.raises(ValueError, match="read-only"):
        circuit.sizes[0] = 1


def test_its_constraints_are_kept_and_checked():
    result = floorlab.solve(chip(), moves=20_000)
    assert result.legal and result.boxes[2].tolist() == [0, 0, 1, 1]
    assert result.boxes[3, 1] + result.boxes[3, 3] == pytest.approx(9)
    boxes = result.boxes.copy()
    boxes[2, :2] = 9, 0
    assert any("pll" in fault for fault in floorlab.verify(chip(), boxes).faults)


def test_arrays_build_the_circuit_that_they_came_from():
    old = floorlab.load("synthetic-20")
    new = floorlab.Circuit(old.sizes, old.nets, old.pads, weights=old.weights)
    boxes = floorlab.solve(old, moves=100).boxes
    assert floorlab.verify(new, boxes).hpwl == floorlab.verify(old, boxes).hpwl > 0


def test_numbers_that_are_keys_name_their_blocks():
    circuit = floorlab.Circuit({1: (1, 1), 2: (2, 2), 3: (3, 3)}, nets=[[1, 2]])
    assert [circuit.names[it] for it in circuit.nets[0]] == ["1", "2"]


def test_sizes_may_be_a_data_frame_or_of_any_precision():
    sizes = [[4, 2], [2, 3]]
    for given in [pandas.DataFrame(sizes, columns=["w", "h"]), np.array(sizes, np.longdouble)]:
        assert floorlab.Circuit(given).sizes.tolist() == sizes


def test_a_circuit_without_nets_has_empty_arrays():
    circuit = floorlab.Circuit(np.ones((2, 2), dtype=np.float32))
    assert (circuit.nets, circuit.pads.shape, circuit.pin_offsets.shape) == ((), (0, 2), (0, 2))


@pytest.mark.parametrize("name", ["synthetic-20", "rectilinear-a", "chains-10", None])
def test_files_and_pickles_keep_a_circuit(name):
    circuit = floorlab.load(name) if name else chip()
    assert floorlab.load(circuit.save("copy.toml")[0]) == circuit
    Path("copy.toml").unlink()
    again = pickle.loads(pickle.dumps(circuit.under(whitespace=50)))
    assert (again.hash, again.name) == (circuit.hash, circuit.name)
    assert again.conventions == {"whitespace": 50}


def test_every_sample_format_loads(checkout, command):
    samples = checkout / "crates/engine/tests/formats/samples"
    for name in ["chip.aux", "course.block", "heat.flp", "macro.yal", "sheet.csv", "wheel.tree"]:
        assert floorlab.load(samples / name).hash in command(f"info {samples / name}").stdout
    assert floorlab.load(samples / "sheet.csv", nets="none").nets == ()


def test_conventions_show_in_the_arrays_and_are_the_defaults_of_calls():
    circuit = floorlab.load("synthetic-10", whitespace=44, soft=(0.5, 2), pads="scaled")
    side = 1.2 * circuit.block_area**0.5
    assert circuit.outline == pytest.approx((side, side)) and circuit.soft.all()
    assert circuit.pads.max() == pytest.approx(side)
    assert floorlab.solve(circuit, moves=500).outline == list(circuit.outline)
    assert floorlab.solve(circuit, moves=500, outline="none").outline is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"blocks": []}, "no blocks"),
        ({"blocks": [(1, -2)]}, "b0"),
        ({"blocks": [(1, 2, 3)]}, "two numbers"),
        ({"blocks": [(1, float("nan"))]}, "nan"),
        ({"blocks": 3}, "list or a dict"),
        ({"blocks": [{"sise": (1, 2)}]}, "sise"),
        ({"blocks": [(1, 2)], "nets": [[0, 1]]}, "no block or pad 1"),
        ({"blocks": [(1, 2)], "nets": [[0, -1]]}, "no block or pad -1"),
        ({"blocks": [(1, 2)], "nets": [["b0", "gone"]]}, "gone"),
        ({"blocks": [(1, 2)], "nets": [0, 0]}, "a list for a net"),
        ({"blocks": [(1, 2)], "nets": [[0]], "weights": [1, 2]}, "2 weights for 1 nets"),
        ({"blocks": [{"size": (1, 2), "edge": "up"}]}, "up"),
        ({"blocks": [(1, 2)] * 2, "nets": [[True, False]]}, "not True"),
        ({"blocks": [object()]}, "expected a number"),
    ],
)
def test_a_bad_circuit_is_refused_with_its_cause(arguments, message):
    with pytest.raises(floorlab.InputError, match=message):
        floorlab.Circuit(**arguments)


def test_a_bad_file_has_the_commands_message(command):
    Path("bad.toml").write_text('[[block]]\nname = "a"\nsize = [1]\n')
    with pytest.raises(ValueError) as raised:
        floorlab.load("bad.toml")
    assert command("info bad.toml", status=2).stderr == f"error: {raised.value}\n"
