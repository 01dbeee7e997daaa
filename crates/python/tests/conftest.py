import subprocess
import sys
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[3]
sys.path.append(str(CHECKOUT / "examples" / "python"))


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FLOORLAB_OFFLINE", "1")


@pytest.fixture
def checkout():
    return CHECKOUT


def launch(*words, status=0):
    done = subprocess.run([*map(str, words)], capture_output=True, text=True, timeout=600)
    assert done.returncode == status, done.stdout + done.stderr
    return done


@pytest.fixture
def command():
    """Runs the `floorlab` that the wheel has installed."""
    path = Path(sys.executable).with_name("floorlab")
    return lambda line, status=0: launch(path, *line.split(), status=status)


@pytest.fixture
def python():
    return lambda *words, status=0: launch(sys.executable, *words, status=status)
