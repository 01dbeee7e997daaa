"""The `floorlab` command of the wheel.

The runner starts itself again for a Slurm task and under Valgrind. It then runs this module as
`python -m floorlab._command [REPRESENTATION.pickle...] -- LIBRARY ARGUMENT...`, where the library
may be a copy that was set aside when the job was submitted.
"""

import signal
import sys
from importlib.machinery import ExtensionFileLoader
from importlib.util import module_from_spec, spec_from_loader
from typing import NoReturn


def main() -> NoReturn:
    _run(sys.argv[1:], [])


def _run(arguments: list[str], pickles: list[str]) -> NoReturn:
    # Python has changed how these are handled. The command expects what any program starts with.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    from ._library import native

    classes = []
    if pickles:
        from ._frozen import thaw

        classes = [thaw(path) for path in pickles]
    sys.exit(native.main(["floorlab", *arguments], classes))


def _run_again(words: list[str]) -> NoReturn:
    at = words.index("--")
    loader = ExtensionFileLoader("floorlab._native", words[at + 1])
    spec = spec_from_loader(loader.name, loader)
    assert spec is not None
    library = sys.modules[loader.name] = module_from_spec(spec)
    loader.exec_module(library)
    _run(words[at + 2 :], words[:at])


if __name__ == "__main__":
    _run_again(sys.argv[1:])
