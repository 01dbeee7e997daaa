"""A new method in twenty lines: a function that is a column beside the built-in ones."""

import numpy as np
from numpy.typing import NDArray

import floorlab


def shelves(
    circuit: floorlab.Circuit, seed: int, budget: floorlab.Budget, slack: float = 1.1
) -> NDArray[np.float64]:
    """Fills shelves from the bottom up, tallest blocks first."""
    limit = slack * circuit.block_area**0.5
    boxes = np.zeros((len(circuit), 4))
    x = y = top = 0.0
    for block in np.argsort(-circuit.sizes[:, 1]):
        width, height = circuit.sizes[block]
        if x + width > limit:
            x, y = 0.0, top
        boxes[block] = x, y, width, height
        x, top = x + width, max(top, y + height)
    return boxes


if __name__ == "__main__":
    experiment = {
        "matrix": {
            "benchmarks": ["synthetic-30"],
            "representations": ["lcg", shelves],
            "seeds": [1, 2],
        },
        "budget": {"moves": 20_000},
        "variant": [{"name": "wide shelves", "representation": shelves, "slack": 1.5}],
    }
    print(floorlab.report(floorlab.run(experiment, out="out/shelves")))
