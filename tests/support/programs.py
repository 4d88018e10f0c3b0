"""Run other programs, with this environment's tools on the path."""

import os
import subprocess
import sys
from pathlib import Path

TOOLS = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}


def attempt(folder, *command, **environment):
    return subprocess.run(
        command, cwd=folder, env=TOOLS | environment, capture_output=True, text=True
    )


def run(folder, *command, **environment):
    """All that a command prints. It must succeed."""
    done = attempt(folder, *command, **environment)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr
