"""Install the package into an empty environment, and run the README's example there."""

import shutil
import subprocess
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGED = ["pyproject.toml", "README.md", "LICENSE"]

RUN_README = """
import doctest, importlib.resources, sys
assert importlib.resources.files("ntm_lit").joinpath("py.typed").is_file()
failed, tried = doctest.testfile(sys.argv[1], module_relative=False)
print(f"the installed package ran {tried} README statements, and {failed} failed")
sys.exit(failed or not tried)
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        # Building from a copy leaves no build/ folder in the checkout.
        shutil.copytree(ROOT / "ntm_lit", scratch / "source/ntm_lit")
        for file in PACKAGED:
            shutil.copy(ROOT / file, scratch / "source")
        venv.create(scratch / "env", with_pip=True)
        python = str(scratch / "env/bin/python")
        for arguments in (
            ["-m", "pip", "install", "--quiet", "./source"],
            ["-c", RUN_README, "source/README.md"],
        ):
            subprocess.run([python, *arguments], cwd=scratch, check=True)


if __name__ == "__main__":
    main()
