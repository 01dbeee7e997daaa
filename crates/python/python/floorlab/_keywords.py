"""Keywords on their way to the command line's parser, which alone judges them."""

import json
import math
import numbers
import os
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from ._errors import InputError
from ._library import native


def plain(value: Any) -> Any:
    """`value` in the types that JSON has."""
    if value is None or isinstance(value, str | bool | int):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real):
        # JSON has no such numbers, so they go as words, and the parser refuses them by name.
        return float(value) if math.isfinite(value) else str(value)
    # A data frame would otherwise give its headings.
    if hasattr(value, "to_numpy"):
        return plain(value.to_numpy())
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, os.PathLike | bytes):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, Iterable):
        return [plain(item) for item in value]
    raise InputError(f"expected a number, text, a path or a list of them, not {value!r}")


def encode(keywords: Mapping[str, Any]) -> str:
    return json.dumps(plain(keywords))


@cache
def names(*groups: str) -> frozenset[str]:
    """The keywords of these commands, or of `reading`, `conventions` and `cost`."""
    return frozenset(name for group in groups for name in native.keywords(group))


def among(keywords: Mapping[str, Any], *groups: str) -> dict[str, Any]:
    """Those of `keywords` that are given and belong to `groups`."""
    known = names(*groups)
    return {name: it for name, it in keywords.items() if name in known and it is not None}


def without(keywords: Mapping[str, Any], *groups: str) -> dict[str, Any]:
    known = names(*groups)
    return {name: it for name, it in keywords.items() if name not in known}
