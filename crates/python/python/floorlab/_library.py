"""The compiled library, once it has been told where it is."""

import sys

from . import _native as native

__all__ = ["__version__", "native"]
__version__ = native.VERSION

native.embed(native.__file__, sys.executable)
