"""The tool that executes the book's notebooks."""

import ast
import subprocess
import sys
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_notebook

TOOLS = Path(__file__).parents[2] / "tools"
DRIVER = """
import sys
from pathlib import Path
from execute import execute
print(execute(Path(sys.argv[1]))[1].cells[0].outputs[0].text)
"""


def run(folder, source):
    path = folder / "chapter.ipynb"
    nbformat.write(new_notebook(cells=[new_code_cell(source)]), path)
    command = [sys.executable, "-c", DRIVER, path]
    return subprocess.run(command, cwd=TOOLS, capture_output=True, text=True)


def test_each_kernel_has_sockets_of_its_own_and_leaves_none_behind(tmp_path):
    source = "app = get_ipython().kernel.parent\nprint((app.transport, app.ip))"
    runs = [run(tmp_path, source) for _ in range(2)]
    transports, places = zip(*(ast.literal_eval(done.stdout) for done in runs), strict=True)
    assert transports == ("ipc", "ipc")
    assert places[0] != places[1]
    assert not any(Path(place).parent.exists() for place in places)


def test_a_failing_cell_is_reported_with_its_notebook(tmp_path):
    done = run(tmp_path, "1 / 0")
    assert done.returncode != 0
    assert "chapter.ipynb failed" in done.stderr and "ZeroDivisionError" in done.stderr
