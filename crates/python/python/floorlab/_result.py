"""What `solve`, `verify` and `improve` return."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np

from ._arrays import ORIENTATIONS, Arrays, Floats, placement
from ._circuit import Circuit, StrPath
from ._errors import Failure, InputError
from ._keywords import among, encode
from ._library import native


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A floorplan, with what the independent check says of it. A notebook draws it.

    Each of its `figures` is an attribute too, such as `result.moves` or `result.cpu_s`.
    """

    circuit: Circuit
    """The circuit, under the conventions of the call."""
    figures: dict[str, Any]
    """What the command prints with `--json`."""
    faults: list[str]
    """Why it is not legal."""
    _boxes: bytes
    _codes: bytes

    @classmethod
    def _of(cls, circuit: Circuit, answer: tuple[str, bytes, bytes, list[str]]) -> Self:
        figures, boxes, codes, faults = answer
        return cls(circuit, json.loads(figures), faults, boxes, codes)

    @property
    def legal(self) -> bool:
        """Whether it passes the check."""
        return not self.faults

    @property
    def boxes(self) -> Floats:
        """A row of x, y, width and height for each block. Make a `copy()` to change it."""
        return np.frombuffer(self._boxes).reshape(-1, 4)

    @property
    def orientations(self) -> list[str]:
        """How each block is turned and mirrored: N, E, S, W, FN, FE, FS or FW."""
        names: list[str] = ORIENTATIONS[list(self._codes)].tolist()
        return names

    @property
    def width(self) -> float:
        """The width of the blocks' bounding box."""
        return self._number("width")

    @property
    def height(self) -> float:
        """The height of that box."""
        return self._number("height")

    @property
    def area(self) -> float:
        """The area of that box."""
        return self._number("area")

    @property
    def hpwl(self) -> float:
        """The half-perimeter wirelength; NaN if a pad on a net has no position."""
        return self._number("hpwl")

    def _number(self, name: str) -> float:
        value = self.figures.get(name)
        return np.nan if value is None else float(value)

    def __getattr__(self, name: str) -> Any:
        figures = vars(self).get("figures", {})
        if name not in figures:
            raise AttributeError(f"a result has no `{name}`; its figures are {', '.join(figures)}")
        return figures[name]

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.figures})

    def _arrays(self, circuit: Circuit) -> Arrays:
        """As a placement of `circuit`, matched by name. A block that it lacks is missing."""
        if not self._codes:
            return placement(self.boxes, None, len(circuit))
        if circuit._subject is self.circuit._subject:
            return self.boxes, self._codes
        rows = {name: row for row, name in enumerate(self.circuit.names)}
        if strangers := rows.keys() - set(circuit.names):
            raise InputError(f"the result places `{min(strangers)}`, which this circuit lacks")
        order = [rows.get(name, -1) for name in circuit.names]
        boxes, codes = np.vstack([self.boxes, np.full(4, np.nan)]), self._codes + b"\0"
        return boxes[order], bytes(codes[row] for row in order)

    def save(self, *paths: StrPath, force: bool = False) -> None:
        """Writes it as `--out` does, in the format of each path's extension.

        Without `force`, only floorlab's own, unchanged output is replaced. A floorplan that is not
        legal can only be drawn.
        """
        if self.faults and any(Path(path).suffix.lower() != ".svg" for path in paths):
            raise Failure(f"the floorplan is not legal, so it can only be drawn: {self.faults[0]}")
        flags = among(self.circuit.conventions, "conventions") | {"out": paths, "force": force}
        arrays = self._arrays(self.circuit)
        native.save(self.circuit._subject, arrays, json.dumps(self.figures), encode(flags))

    def svg(self) -> str:
        """Its drawing, with any faults marked."""
        flags = encode(among(self.circuit.conventions, "conventions"))
        arrays = self._arrays(self.circuit)
        return native.draw(self.circuit._subject, arrays, not self.legal, flags)

    def _repr_svg_(self) -> str | None:
        return self.svg() if self._codes and np.isfinite(self.boxes).all() else None

    def __repr__(self) -> str:
        state = "legal" if self.legal else f"not legal ({self.faults[0]})"
        return f"<Result for {self.circuit.name}: {state}, area {self.area:g}, HPWL {self.hpwl:g}>"
