"""Imports run one way. import-linter holds the layers; this holds each file."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import find_spec
from pathlib import Path

PACKAGES = ("ritu_core", "ritu_plugins", "ritu_exports")


def modules():
    for package in PACKAGES:
        root = Path(find_spec(package).origin).parent
        for path in root.rglob("*.py"):
            parts = path.relative_to(root.parent).with_suffix("").parts
            yield ".".join(parts).removesuffix(".__init__"), path


def imported(path, known):
    """Also within functions, and for types alone."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in known else node.module for name in names)


def test_no_two_files_import_each_other_even_by_a_detour():
    paths = dict(modules())
    graph = {name: set(imported(path, paths)) & set(paths) for name, path in paths.items()}
    assert "ritu_core._engine.context" in graph["ritu_core._engine.check"]
    TopologicalSorter(graph).prepare()  # Raises CycleError, which names the files.


def test_a_look_up_waits_for_no_slow_library():
    script = (
        "import sys; from ritu_core._cli.main import run; assert run(['lookup', '14515']) == 0\n"
        "sys.exit(' '.join({'numpy', 'polars', 'pysat', 'datasette'} & set(sys.modules)) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
