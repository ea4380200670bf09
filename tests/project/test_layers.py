"""A package imports only from those before it, and a chapter only from earlier chapters."""

import ast
import json
import re
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
LAYERS = [
    "_core",
    "plot",
    "datasets",
    "nets",
    "uniformity",
    "domains",
    "distributions",
    "integration",
    "optimization",
    "designs",
    "inference",
    "geometry",
    "quarta",
    "quantization",
]
MODULES = sorted(p for p in (ROOT / "ntm_lit").rglob("*.py") if p.name != "__init__.py")
CHAPTERS = sorted(ROOT.glob("nbs/[0-9]*/*.ipynb"))


def imports(source, package=None):
    """The dotted names that the source imports."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def code(notebook):
    cells = json.loads(notebook.read_text("utf-8"))["cells"]
    return "\n".join(
        "".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"
    )


@pytest.mark.parametrize("path", MODULES, ids=lambda path: path.stem)
def test_packages_import_leftwards(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    allowed = LAYERS[: LAYERS.index(parts[1]) + 1]
    for name in imports(path.read_text("utf-8"), ".".join(parts[:-1])):
        top, *rest = name.split(".")
        if top == "ntm_lit":
            assert rest and rest[0] in allowed, name
        if top == "matplotlib" or name.startswith("ntm_lit.plot"):
            assert parts[1] == "plot", name


def test_chapters_use_only_what_the_reader_has_met():
    known = ["ntm_lit._core.", "ntm_lit.plot.", "ntm_lit.datasets."]
    for chapter in CHAPTERS:
        source = code(chapter)
        for name in imports(source):
            assert not name.startswith("ntm_lit") or f"{name}.".startswith(tuple(known)), (
                chapter
            )
        for module in re.findall(r"#\| default_exp (\S+)", source):
            assert module.split(".")[-1] == chapter.stem.split("_", 1)[1]
            known.append(f"ntm_lit.{module}.")
    assert len(known) > 3


def test_importing_loads_neither_matplotlib_nor_tqdm():
    script = (
        "import ntm_lit, sys; print('matplotlib' in sys.modules, 'tqdm' in sys.modules)"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", script], text=True)
        == "False False\n"
    )
