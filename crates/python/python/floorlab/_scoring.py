"""Many candidate placements of one circuit, scored in one call."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Arrays, Floats, Orientations, arrays, boxes_of, codes_of
from ._circuit import Circuit, StrPath, prepare
from ._errors import InputError
from ._flags import LoadFlags
from ._keywords import encode
from ._library import native

# So many boxes go over at a time. They stay in the cache, and Ctrl-C is seen between the parts.
_PART = 1 << 13


class Scores(NamedTuple):
    """The check's figures, each as an array with a value for each placement."""

    legal: NDArray[np.bool_]
    width: Floats
    height: Floats
    area: Floats
    deadspace_pct: Floats
    hpwl: Floats
    cost: Floats


def _parts(
    given: Circuit | StrPath,
    values: ArrayLike,
    orientations: Orientations | None,
    flags: Mapping[str, Any],
) -> tuple[native.Scorer, Iterator[Arrays]]:
    circuit, keywords = prepare("problem", given, flags)
    boxes = boxes_of(values, len(circuit), many=True)
    codes = codes_of(orientations, boxes)
    # The engine scores eight placements at once.
    step = 8 * max(1, _PART // (8 * len(circuit)))
    parts = (slice(at, at + step) for at in range(0, len(boxes), step))
    scorer = native.Scorer(circuit._subject, encode(keywords))
    return scorer, (arrays(boxes[it], None if codes is None else codes[it]) for it in parts)


def wirelengths(
    circuit: Circuit | StrPath,
    boxes: ArrayLike,
    orientations: Orientations | None = None,
    **flags: Unpack[LoadFlags],
) -> Floats:
    """The HPWL of each placement in `boxes`, whose shape is (placements, blocks, 4).

    Each equals what `verify` gives, to the last bit, but nothing is checked. `orientations` has a
    row for each placement, or one for all. Other threads run meanwhile.
    """
    scorer, parts = _parts(circuit, boxes, orientations, flags)
    return np.array([length for part in parts for length in scorer.wirelengths(part)], dtype=float)


def score(
    circuit: Circuit | StrPath,
    boxes: ArrayLike,
    orientations: Orientations | None = None,
    *,
    tolerance: float | None = None,
    **flags: Unpack[LoadFlags],
) -> Scores:
    """As `wirelengths`, but with the whole check and the objective's cost, and so slower.

    A placement with a number that is not finite is not legal, and all its figures are NaN.
    """
    if tolerance is not None and not 0 <= tolerance < 1:
        raise InputError(f"`tolerance` must be at least 0 and less than 1, not {tolerance}")
    scorer, parts = _parts(circuit, boxes, orientations, flags)
    rows = [row for part in parts for row in scorer.figures(part, tolerance)]
    legal, *figures = np.array(rows, dtype=float).reshape(-1, len(Scores._fields)).T.copy()
    return Scores(legal.astype(bool), *figures)
