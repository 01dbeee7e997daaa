"""`python -m floorlab` is the `floorlab` command."""

from ._command import main

if __name__ == "__main__":
    main()
