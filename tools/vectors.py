"""Search for the extensible lattice's generating vector, and store it in its notebook."""

import re
import textwrap
from pathlib import Path

import nbformat

from ntm_lit.nets.extensible import (
    _STORED_LEVELS,
    _search_extensible,
    _stored_weights,
)

NOTEBOOK = Path(__file__).resolve().parent.parent / "nbs/1_nets/05_extensible.ipynb"
DIMENSIONS = 1024


def main() -> None:
    h = _search_extensible(_stored_weights(DIMENSIONS), _STORED_LEVELS, progress=True)
    numbers = textwrap.indent(textwrap.fill(" ".join(f"{z}," for z in h), 88), "    ")
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    (cell,) = (cell for cell in notebook.cells if "\n_STORED_VECTOR = (" in cell.source)
    cell.source = re.sub(r"\([\d,\s]*\)", f"(\n{numbers}\n)", cell.source)
    nbformat.write(notebook, NOTEBOOK)


if __name__ == "__main__":
    main()
