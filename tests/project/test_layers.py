"""A package imports only from those before it, and a module from no later chapter."""

import ast
import json
import re
import subprocess
import sys
from importlib import import_module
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
# What turns an object of the user's, of SciPy's or of the system's into one of ours.
ADAPTERS = {
    "frames.is_instance",
    "maps.as_cube_map",
    "objective._as_bounded",
    "progress._path_and_regions",
    "remote._dask_client",
    "remote.declared_workers",
    "scipy_laws.SciPyLaw",
    "scipy_laws._has_formula",
    "scipy_laws.is_scipy_law",
    "statistic._value_labels",
}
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


def chapter_of(notebook):
    """The part and the number that a chapter shares with the notebooks beneath it."""
    return notebook.parent.name, notebook.name[:2]


def test_exported_code_builds_only_on_its_own_chapter_and_earlier_ones():
    homes = {}
    for notebook in CHAPTERS:
        for module in re.findall(r"#\| default_exp (\S+)", code(notebook)):
            assert module.split(".")[-1] == notebook.stem.split("_", 1)[1]
            homes[f"ntm_lit.{module}"] = chapter_of(notebook)
    assert homes
    for module, home in homes.items():
        source = (ROOT / module.replace(".", "/")).with_suffix(".py").read_text("utf-8")
        for name in imports(source, module.rpartition(".")[0]):
            assert homes.get(name.rpartition(".")[0], home) <= home, (module, name)


@pytest.mark.parametrize("path", MODULES, ids=lambda path: path.stem)
def test_a_leading_underscore_means_this_module_only(path):
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    for name in imports(path.read_text("utf-8"), package):
        assert not (name.startswith("ntm_lit.") and name.split(".")[-1].startswith("_")), (
            name
        )


@pytest.mark.parametrize("chapter", CHAPTERS, ids=lambda path: path.stem)
def test_no_chapter_imports_an_underscore_name(chapter):
    for name in imports(code(chapter)):
        assert not (name.startswith("ntm_lit.") and name.split(".")[-1].startswith("_")), (
            name
        )


def probes(path):
    """The top-level definitions of a module that call hasattr or getattr."""
    for definition in ast.parse(path.read_text("utf-8")).body:
        called = {
            node.func.id
            for node in ast.walk(definition)
            if isinstance(node, ast.Call) and isinstance(node.func, ast.Name)
        }
        if called & {"hasattr", "getattr"}:
            yield getattr(definition, "name", "the module's body")


def test_only_the_adapters_ask_what_an_object_has():
    found = {f"{path.stem}.{name}" for path in MODULES for name in probes(path)}
    assert found == ADAPTERS


@pytest.mark.parametrize("path", MODULES, ids=lambda path: path.stem)
def test_a_module_offers_only_what_the_package_promises(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    if parts[1] not in ("_core", "plot", "datasets"):
        assert set(import_module(".".join(parts)).__all__) <= set(
            import_module("ntm_lit").__all__
        )


def test_importing_loads_neither_matplotlib_nor_tqdm():
    script = (
        "import ntm_lit, sys; print('matplotlib' in sys.modules, 'tqdm' in sys.modules)"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", script], text=True)
        == "False False\n"
    )
