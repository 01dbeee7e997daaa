"""Boxes and orientations, from whatever holds them to the arrays that the library takes."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

Floats: TypeAlias = NDArray[np.float64]
Orientations: TypeAlias = Sequence[str] | Sequence[Sequence[str]] | NDArray[np.str_]
Arrays: TypeAlias = tuple[Floats, bytes | None]

# In the engine's order, since they cross as indices.
ORIENTATIONS = np.array(["N", "E", "S", "W", "FN", "FE", "FS", "FW"])


def frozen(values: ArrayLike, dtype: type = float) -> NDArray[Any]:
    """An array that cannot be changed, since a change would not reach the library."""
    array: NDArray[Any] = np.array(values, dtype=dtype)
    array.flags.writeable = False
    return array


def boxes_of(values: ArrayLike, blocks: int, *, many: bool = False) -> NDArray[Any]:
    """`values` as an array, which is not copied if it is one already."""
    try:
        boxes = np.asarray(values)
    except (ValueError, TypeError) as cause:
        raise InputError(f"the boxes are no array: {cause}") from cause
    if boxes.dtype.kind not in "fiu":
        raise InputError(f"the boxes must be numbers, not {type(values).__name__} of {boxes.dtype}")
    if boxes.shape[many:] != (blocks, 4):
        wanted = f"({'placements, ' * many}{blocks}, 4)"
        raise InputError(
            f"expected x, y, width and height for each block, in the shape {wanted}, "
            f"not {boxes.shape}"
        )
    return boxes


def codes_of(orientations: Orientations | None, boxes: NDArray[Any]) -> NDArray[np.uint8] | None:
    """An index for each box. One row of orientations may stand for many placements."""
    if orientations is None:
        return None
    given = np.asarray(orientations, dtype=str)
    if given.shape not in (boxes.shape[:-1], boxes.shape[-2:-1]):
        raise InputError(
            f"expected orientations in the shape {boxes.shape[:-1]}, not {given.shape}"
        )
    matches = given[..., np.newaxis] == ORIENTATIONS
    if (unknown := given[~matches.any(axis=-1)]).size:
        raise InputError(f"unknown orientation `{unknown[0]}`; use {', '.join(ORIENTATIONS)}")
    return np.broadcast_to(matches.argmax(axis=-1).astype(np.uint8), boxes.shape[:-1])


def arrays(boxes: NDArray[Any], codes: NDArray[np.uint8] | None) -> Arrays:
    numbers = np.require(boxes, np.float64, ["C_CONTIGUOUS", "ALIGNED"])
    return numbers, None if codes is None else codes.tobytes()


def placement(values: ArrayLike, orientations: Orientations | None, blocks: int) -> Arrays:
    boxes = boxes_of(values, blocks)
    return arrays(boxes, codes_of(orientations, boxes))
