"""The exceptions. Each has the message that the command would print."""


class Error(Exception):
    """Anything that floorlab refuses or fails to do."""


class InputError(Error, ValueError):
    """Bad input or a bad keyword, for which the command's exit status is 2."""


class Failure(Error, RuntimeError):
    """Work that failed, for which the command's exit status is 1."""


# Tracebacks then show the names that users know.
Error.__module__ = InputError.__module__ = Failure.__module__ = "floorlab"
