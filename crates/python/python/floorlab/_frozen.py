"""Sends a function or a class to other processes, through a file in the results folder.

cloudpickle takes along the code of one that cannot be imported, as in a notebook or a script. One
from a module is imported again, so the module must not have changed in the meantime.
"""

import os
import pickle
import sys
import tempfile
from pathlib import Path
from typing import Any

import cloudpickle  # type: ignore[import-untyped]

from ._errors import Failure, InputError
from ._fingerprint import Fingerprint, digest


def write(path: Path, content: bytes) -> None:
    """In one step, since shards may share the folder."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
            Path(scratch, path.name).write_bytes(content)
            Path(scratch, path.name).replace(path)
    except OSError as cause:
        raise InputError(f"cannot write {path}: {cause.strerror}") from cause


def freeze(name: str, method: object, folder: Path) -> Path:
    """Writes `method` into `folder`. The file's stem is the hash of its code."""
    try:
        pickled = cloudpickle.dumps(method)
    except (pickle.PicklingError, TypeError) as cause:
        raise InputError(f"`{name}` cannot be sent to another process: {cause}") from cause
    fingerprint = Fingerprint(method)
    places = [os.path.abspath(place) for place in sys.path]
    path = folder / f"{fingerprint.text}.pickle"
    write(path, pickle.dumps((os.getcwd(), places, fingerprint.files, pickled)))
    return path


def thaw(path: str | Path, *, enter: bool = False) -> Any:
    """What `freeze` wrote. With `enter`, it also changes to the folder where that was called."""
    folder, places, files, pickled = pickle.loads(Path(path).read_bytes())
    for file, content in files.items():
        if digest(file) != content:
            raise Failure(f"{file} changed after the experiment began")
    sys.path[:] = dict.fromkeys(places + sys.path)
    if enter:
        os.chdir(folder)
    return pickle.loads(pickled)
