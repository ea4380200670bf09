"""Install the package in each of three ways, and run the README's examples in each."""

import shutil
import subprocess
import sys
import tempfile
import venv
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGED = ["pyproject.toml", "README.md", "LICENSE"]

RUN_README = """
import doctest, importlib.resources, sys, ntm_lit
assert ntm_lit.__file__.startswith(sys.prefix)
assert importlib.resources.files("ntm_lit").joinpath("py.typed").is_file()
assert ntm_lit.datasets.iris().array().shape == (150, 4)
failed, tried = doctest.testfile("source/README.md", module_relative=False)
print(f"{sys.argv[1]}: ran {tried} README statements, and {failed} failed")
sys.exit(failed or not tried)
"""


def check(scratch: Path, name: str, requirement: str) -> None:
    """Install into an empty environment, with the runtime dependencies alone."""
    venv.create(scratch / name, symlinks=True)
    python = str(scratch / name / "bin/python")
    install = [
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "-q",
        "--no-compile",
    ]
    for command in ([*install, requirement], [python, "-c", RUN_README, name]):
        subprocess.run(command, cwd=scratch, check=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        # Building from a copy leaves no build/ folder in the checkout.
        scratch, source = Path(name), Path(name) / "source"
        shutil.copytree(
            ROOT / "ntm_lit",
            source / "ntm_lit",
            ignore=shutil.ignore_patterns("__pycache__"),
        )
        for file in PACKAGED:
            shutil.copy(ROOT / file, source)
        run = partial(subprocess.run, cwd=source, check=True, stdout=subprocess.DEVNULL)
        run(["git", "init", "--quiet"])
        run(["git", "add", "."])
        run(["git", "-c", "user.name=check", "-c", "user.email=", "commit", "-m", "Check"])
        run([sys.executable, "-m", "build", "--quiet", "--outdir", scratch / "dist"])
        ways = {
            "wheel": str(next(scratch.glob("dist/*.whl"))),
            "sdist": str(next(scratch.glob("dist/*.tar.gz"))),
            "git": f"git+{source.as_uri()}",
        }
        with ThreadPoolExecutor() as pool:
            list(pool.map(partial(check, scratch), ways, ways.values()))


if __name__ == "__main__":
    main()
