"""Install the libraries of the tests, except those that have no wheel for this interpreter."""

import subprocess
import sys
import tomllib
from pathlib import Path


def install(*libraries):
    command = [sys.executable, "-m", "pip", "install", "--quiet", "--only-binary", ":all:"]
    return subprocess.run([*command, *libraries], capture_output=True).returncode == 0


if __name__ == "__main__":
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
    wanted = project["dependency-groups"]["test"]
    if not install(*wanted):
        print("Not installed:", *(library for library in wanted if not install(library)))
