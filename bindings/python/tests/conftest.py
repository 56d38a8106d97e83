import os
import subprocess
from pathlib import Path

import lindet
import pytest


@pytest.fixture
def root():
    return Path(__file__).parents[3]


@pytest.fixture
def rates():
    """Those of lotka-volterra but d2. It is linear at d2=1, and nonlinear at d2=32."""
    return {"d1": 1, "r1": 1, "r2": 1, "a1": "2/3", "a2": "4/3"}


@pytest.fixture
def command(root):
    """Runs the command that LINDET names. The last digits of a bound depend on the rounding."""
    if "LINDET" not in os.environ:
        pytest.skip("set LINDET to the path of the command")

    def run(*words):
        done = subprocess.run([os.environ["LINDET"], *words], cwd=root, capture_output=True, text=True, check=True)
        return done.stdout

    if lindet.BACKEND not in run("--version"):
        pytest.skip("the command was built with the other rounding")
    return run
