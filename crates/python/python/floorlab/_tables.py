"""From the lists and arrays of `Circuit(...)` to the tables of a TOML circuit.

The engine's reader then checks them, so a built circuit meets the same rules as a file.
"""

from collections.abc import Mapping
from numbers import Integral
from typing import Any

from ._errors import InputError
from ._keywords import plain


def entries(kind: str, given: Any, key: str) -> list[dict[str, Any]]:
    """A table for each block or pad. What is not a table already is the value of `key`."""
    given = plain(given)
    if isinstance(given, list):
        given = {f"{kind[0]}{index}": item for index, item in enumerate(given)}
    if not isinstance(given, dict):
        raise InputError(f"expected a list or a dict of {kind}s, not {given!r}")
    return [
        {"name": name} | (item if isinstance(item, dict) else {key: item})
        for name, item in given.items()
    ]


def listed(what: str, given: Any) -> list[Any]:
    items = plain(given)
    if not isinstance(items, list):
        raise InputError(f"expected a list for {what}, not {given!r}")
    return items


def tables(blocks: Any, nets: Any, pads: Any, weights: Any, **rest: Any) -> dict[str, Any]:
    made = {"block": entries("block", blocks, "size"), "pad": entries("pad", pads, "position")}
    names = [entry["name"] for entry in made["block"] + made["pad"]]
    keys = [key for it in (blocks, pads) if isinstance(it, Mapping) for key in it]
    has_numbers = any(isinstance(key, Integral) for key in keys)

    def name(item: Any) -> Any:
        """A number counts through the blocks and on through the pads, unless they have numbers."""
        if isinstance(item, Mapping) and "block" in item:
            return {**item, "block": name(item["block"])}
        if isinstance(item, bool):
            raise InputError(f"expected the name or the number of a block, not {item}")
        if not isinstance(item, int):
            return item
        if has_numbers:
            return str(item)
        if not 0 <= item < len(names):
            raise InputError(f"there is no block or pad {item}; they go from 0 to {len(names) - 1}")
        return names[item]

    def members(what: str, item: Any, key: str) -> dict[str, Any]:
        table = item if isinstance(item, dict) else {key: item}
        return table | {key: [name(member) for member in listed(what, table.get(key))]}

    made["net"] = [members("a net", net, "pins") for net in listed("the nets", nets)]
    if weights is not None:
        weights = listed("the weights", weights)
        if len(weights) != len(made["net"]):
            raise InputError(f"there are {len(weights)} weights for {len(made['net'])} nets")
        made["net"] = [net | {"weight": it} for net, it in zip(made["net"], weights, strict=True)]
    made["keep-out"] = [{"box": box} for box in listed("keep_outs", rest["keep_outs"])]
    for key, keyword in [("group", "groups"), ("same-shape", "same_shapes")]:
        made[key] = [members(keyword, item, "blocks") for item in listed(keyword, rest[keyword])]
    made["wish"] = [name(wish) for wish in listed("the wishes", rest["wishes"])]
    for key in ["group", "same-shape"]:
        made["wish"] = [
            members("a wish", it, key) if isinstance(it, dict) and key in it else it
            for it in made["wish"]
        ]
    return {"outline": plain(rest["outline"])} | {key: it for key, it in made.items() if it}
