"""`solve`, `verify` and `improve`."""

import os
from collections.abc import Mapping
from typing import Any, TypeAlias, Unpack

from numpy.typing import ArrayLike

from ._arrays import Arrays, Orientations, placement
from ._circuit import Circuit, StrPath, prepare
from ._errors import InputError
from ._flags import ImproveFlags, SolveFlags, VerifyFlags
from ._keywords import encode
from ._library import native
from ._representation import Representation, described
from ._result import Result

Placement: TypeAlias = Result | ArrayLike | StrPath


def _source(circuit: Circuit, given: Placement, orientations: Orientations | None) -> str | Arrays:
    if not isinstance(given, Result | str | os.PathLike):
        return placement(given, orientations, len(circuit))
    if orientations is not None:
        raise InputError("a result or a file has its own orientations")
    return given._arrays(circuit) if isinstance(given, Result) else os.fspath(given)


def solve(
    circuit: Circuit | StrPath,
    *,
    representation: str | type[Representation] | None = None,
    start: Placement | None = None,
    **flags: Unpack[SolveFlags],
) -> Result:
    """Finds a floorplan, as `floorlab solve` does; `floorlab solve --help` describes the flags.

        solve(circuit, whitespace=10, time=5, seed=1)
        solve("ami33", representation="lcg", moves=100_000, soft=(0.5, 2), set={"start": "packed"})

    `representation` may be a class. `start` is a result, boxes or a file; one that is illegal, or
    has NaN for some corners, is repaired. If nothing legal is found, the result is the nearest
    floorplan, and its `legal` is false.

    Other threads run meanwhile. Ctrl-C raises KeyboardInterrupt, whose attribute `result` is the
    best floorplan so far.
    """
    circuit, keywords = prepare("solve", circuit, flags)
    classes = []
    if representation is not None and not isinstance(representation, str):
        classes = [described(representation)]
        representation = classes[0]["name"]
    keywords["representation"] = representation
    if isinstance(keywords.get("set"), Mapping):
        keywords["set"] = {name.replace("_", "-"): it for name, it in keywords["set"].items()}
    given: Any = None if start is None else _source(circuit, start, None)
    if isinstance(given, str):
        keywords["start"], given = given, None
    answer, signal = native.solve(circuit._subject, given, encode(keywords), classes)
    result = Result._of(circuit, answer)
    if signal is not None:
        vars(signal)["result"] = result
        raise signal
    return result


def verify(
    circuit: Circuit | StrPath,
    placement: Placement,
    orientations: Orientations | None = None,
    **flags: Unpack[VerifyFlags],
) -> Result:
    """Checks and scores a placement, as `floorlab verify` does. An illegal one is no error.

    `placement` is a result, a file, or a row of x, y, width and height for each block. Without
    `orientations`, a block is N, or E if its size says that it is turned.
    """
    circuit, keywords = prepare("verify", circuit, flags)
    source = _source(circuit, placement, orientations)
    return Result._of(circuit, native.verify(circuit._subject, source, encode(keywords)))


def improve(
    circuit: Circuit | StrPath,
    placement: Placement,
    orientations: Orientations | None = None,
    **flags: Unpack[ImproveFlags],
) -> Result:
    """Shortens the wires of a placement, as `floorlab improve` does. It is given as to `verify`."""
    circuit, keywords = prepare("improve", circuit, flags)
    source = _source(circuit, placement, orientations)
    return Result._of(circuit, native.improve(circuit._subject, source, encode(keywords)))
