"""floorlab as an entry to the FloorSet contest (ICCAD 2026), through the contest's own interface.

In the folder `iccad2026contest` of https://github.com/IntelLabs/FloorSet:

    python iccad2026_evaluate.py --evaluate path/to/floorset_contest.py

The evaluator finds the class `ContestOptimizer` by its name. Run by itself, this file solves a
small made-up case, and needs neither PyTorch nor the data.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

import floorlab

# The contest adds up 1 for left, 2 for right, 4 for top and 8 for bottom.
SIDES = {4: "top", 8: "bottom", 1: "left", 2: "right"}


def rows(tensor: ArrayLike, columns: int) -> NDArray[np.float64]:
    """The rows of a tensor, without those of -1 that pad it to the size of its batch."""
    table = np.asarray(tensor, dtype=float).reshape(-1, columns)
    return table.compress((table != -1).any(axis=1), axis=0)


def sets(numbers: NDArray[np.float64]) -> list[list[int]]:
    """The blocks that share each number above 0."""
    found = [np.flatnonzero(numbers == it).tolist() for it in np.unique(numbers[numbers > 0])]
    return [blocks for blocks in found if len(blocks) > 1]


class ContestOptimizer:
    def __init__(self, verbose: bool = False, seconds: float = 1.0) -> None:
        self.verbose, self.seconds = verbose, seconds

    def solve(
        self,
        block_count: int,
        area_targets: ArrayLike,
        b2b_connectivity: ArrayLike,
        p2b_connectivity: ArrayLike,
        pins_pos: ArrayLike,
        constraints: ArrayLike,
        target_positions: ArrayLike | None = None,
    ) -> list[tuple[float, ...]]:
        areas = np.asarray(area_targets, dtype=float)[:block_count]
        fixed, placed, shape, group, boundary = np.asarray(constraints, float)[:block_count].T
        targets = np.full((block_count, 4), -1.0)
        if target_positions is not None:
            targets = np.asarray(target_positions, dtype=float)[:block_count]

        blocks: list[dict[str, Any]] = []
        for area, is_fixed, is_placed, target in zip(areas, fixed, placed, targets, strict=True):
            if (is_fixed or is_placed) and target[2] > 0:
                corner = target[:2] if is_placed else None
                blocks.append({"size": target[2:], "turnable": False, "at": corner})
            else:
                blocks.append({"area": area, "aspect": (1 / 3, 3)})

        # The contest scores these instead of demanding them, and so does floorlab for a wish.
        wishes: list[dict[str, Any]] = [{"group": blocks} for blocks in sets(group)]
        wishes += [{"same-shape": blocks} for blocks in sets(shape)]
        for block in np.flatnonzero(boundary > 0):
            sides = [side for bit, side in SIDES.items() if int(boundary[block]) & bit]
            wishes.append({"block": block, "edge": "-".join(sides)})

        between, to_pins = rows(b2b_connectivity, 3), rows(p2b_connectivity, 3)
        # floorlab numbers the pins after the blocks.
        wires = np.vstack([between, to_pins + (block_count, 0, 0)])
        nets, weights = wires[:, :2].astype(int), wires[:, 2]
        circuit = floorlab.Circuit(blocks, nets, rows(pins_pos, 2), weights=weights, wishes=wishes)
        result = floorlab.solve(circuit, time=self.seconds, rotation=False)
        if self.verbose:
            print(result)
        return [tuple(box) for box in result.boxes.tolist()]


if __name__ == "__main__":
    free = [-1, -1, -1, -1]
    boxes = ContestOptimizer(verbose=True, seconds=0.2).solve(
        block_count=6,
        area_targets=[12, 20, 16, 16, 9, 30, -1],
        b2b_connectivity=np.array([[0, 1, 2], [2, 3, 1], [4, 5, 0.5], [-1, -1, -1]]),
        p2b_connectivity=[[0, 5, 1.0], [1, 2, 1.0]],
        pins_pos=[[0, 11], [11, 0]],
        constraints=[
            [0, 1, 0, 0, 0],
            [1, 0, 0, 0, 0],
            [0, 0, 1, 1, 0],
            [0, 0, 1, 1, 0],
            [0, 0, 0, 0, 6],
            [0, 0, 0, 0, 1],
        ],
        target_positions=[[0, 0, 4, 3], [-1, -1, 5, 4], free, free, free, free],
    )
    print(*boxes, sep="\n")
