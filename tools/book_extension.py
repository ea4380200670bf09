"""The book's own Sphinx extension."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

import ntm_lit

ROOT = Path(__file__).resolve().parent.parent
MARKER = "<!-- public names -->"


def strip_directives(app: Sphinx, doctree: nodes.document) -> None:
    """Keep nbdev's directive lines off the page."""
    for block in doctree.findall(nodes.literal_block):
        text = re.sub(r"^#\|.*\n?", "", block.astext(), flags=re.MULTILINE)
        if text != block.astext():
            block.rawsource = text
            block[:] = [nodes.Text(text)]


def drop_thebe(app: Sphinx, page: str, template: str, context: dict, doctree: Any) -> None:
    """Remove the live-code scripts, which are unused and declare one constant twice."""
    for kind in ("script_files", "css_files"):
        context[kind] = [
            asset
            for asset in context.get(kind, [])
            if "thebe" not in f"{asset.filename} {asset.attributes}".lower()
        ]


@cache
def chapters() -> dict[str, str]:
    """The page that exports each module."""
    return {
        f"ntm_lit.{module}": path.relative_to(ROOT).with_suffix("").as_posix()
        for path in (ROOT / "nbs").rglob("[!.]*.ipynb")
        if ".ipynb_checkpoints" not in path.parts
        for module in re.findall(r"#\| default_exp ([\w.]+)", path.read_text("utf-8"))
    }


def link_chapter(
    app: Sphinx, what: str, name: str, member: Any, options: Any, lines: list[str]
) -> None:
    """In the API reference, point each function and class to the chapter that defines it."""
    if what in ("function", "class"):
        lines += ["", f"Explained in :doc:`/{chapters()[member.__module__]}`.", ""]


def expand_summary(app: Sphinx, page: str, source: list[str]) -> None:
    """Fill the API reference's table of contents from the package's public names."""
    if MARKER not in source[0]:
        return
    rows = ["| Name | Purpose |", "|---|---|"]
    for module in (ntm_lit, ntm_lit.plot, ntm_lit.datasets):
        for name in module.__all__:
            member, path = getattr(module, name), f"{module.__name__}.{name}"
            if callable(member):
                purpose = member.__doc__.splitlines()[0]
                rows.append(
                    f"| {{py:obj}}`{path.removeprefix('ntm_lit.')} <{path}>` | {purpose} |"
                )
    source[0] = source[0].replace(MARKER, "\n".join(rows))


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", expand_summary)
    app.connect("doctree-read", strip_directives)
    app.connect("html-page-context", drop_thebe, priority=900)
    app.connect("autodoc-process-docstring", link_chapter, priority=900)
    return {"parallel_read_safe": True}
