"""Install a wheel where there is no Rust, and run the README's examples: `try_wheel.py FOLDER`.

It takes the wheel for the interpreter that runs it.
"""

import os
import re
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def try_wheel(wheels, home):
    builder = venv.EnvBuilder(with_pip=True, symlinks=os.name != "nt")
    builder.create(home)
    python = Path(builder.ensure_directories(home).env_exe)
    environment = os.environ | {"PATH": str(python.parent), "PYTHONPATH": ""}

    def run(*arguments):
        subprocess.run([python, *arguments], cwd=home, env=environment, check=True)

    install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    # The index serves only what the package needs, and nothing is compiled.
    run(*install, "--no-index", "--no-deps", "--find-links", wheels, "beadstring")
    run(*install, "--only-binary", ":all:", "beadstring")

    readme = (ROOT / "README.md").read_text("utf-8")
    (home / "readme.txt").write_text(re.sub("(?m)^```$", "", readme), "utf-8")
    run("-X", "utf8", "-m", "doctest", "readme.txt")
    run(ROOT / "examples/fullerene.py")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        try_wheel(Path(sys.argv[1]).resolve(), Path(home))
    print("The wheel works on Python", sys.version)
