"""The notebooks, the README and the public names keep their form."""

import doctest
import inspect
import json
import tomllib
from pathlib import Path

import pytest

import ntm_lit as nt

ROOT = Path(__file__).parents[2]
NOTEBOOKS = sorted(
    p for p in ROOT.glob("nbs/**/*.ipynb") if ".ipynb_checkpoints" not in p.parts
)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_notebooks_hold_no_output(path):
    assert not any(
        cell.get("outputs") for cell in json.loads(path.read_text("utf-8"))["cells"]
    )


def test_the_readme_runs():
    failed, tried = doctest.testfile(str(ROOT / "README.md"), module_relative=False)
    assert tried and not failed


def test_the_version_is_the_packaged_one():
    assert (
        nt.__version__
        == tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    )


def public_objects(module):
    for name in module.__all__:
        member = getattr(module, name)
        yield from public_objects(member) if inspect.ismodule(member) else [member]


@pytest.mark.parametrize(
    "member", list(public_objects(nt)), ids=lambda member: member.__name__
)
def test_public_names_have_an_example(member):
    assert ">>>" in member.__doc__
