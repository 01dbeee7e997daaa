"""Runs the Python blocks of a page of the manual, in order, in the working folder."""

import re
import sys
from pathlib import Path

if __name__ == "__main__":
    blocks = re.findall(
        r"^```(\w+) wheel(.*?)\n(.*?)^```", Path(sys.argv[1]).read_text(), re.M | re.S
    )
    assert any(language == "python" for language, _, _ in blocks)
    for language, marks, text in blocks:
        if file := marks.strip().removeprefix("file="):
            Path(file).write_text(text)
        elif language == "python":
            exec(compile(text, sys.argv[1], "exec"))
