"""The source keeps its shape: imports run one way, names are unique, and the core has no policy."""

import ast
import re
import subprocess
import sys
from collections import Counter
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
        "slow = 'numpy polars pysat datasette sqlite_utils xlsxwriter python_calamine'.split()\n"
        "sys.exit(' '.join({*slow, 'charset_normalizer'} & set(sys.modules)) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def nodes(kind, prefix=""):
    for name, path in modules():
        if name.startswith(prefix):
            tree = ast.parse(path.read_text("utf-8"))
            yield from ((name, node) for node in ast.walk(tree) if isinstance(node, kind))


def test_no_class_name_is_defined_twice():
    counts = Counter(node.name.lstrip("_") for _, node in nodes(ast.ClassDef))
    assert counts["Catalog"] == 1
    for _, module in nodes(ast.Module):  # A type alias must not take a class's name either.
        assigned = (
            getattr(line, "targets", [getattr(line, "target", None)])[0] for line in module.body
        )
        aliases = (target.id.lstrip("_") for target in assigned if isinstance(target, ast.Name))
        counts.update(name for name in aliases if name in counts)
    assert [name for name, count in counts.items() if count > 1] == []


def core_texts():
    """Each string in the core's code, with its module. Docstrings may give examples."""
    docstrings = {
        (name, node.lineno)
        for name, node in nodes(ast.Expr, "ritu_core")
        if isinstance(node.value, ast.Constant)
    }
    return [
        (name, node.value)
        for name, node in nodes(ast.Constant, "ritu_core")
        if isinstance(node.value, str) and (name, node.lineno) not in docstrings
    ]


def test_the_core_names_no_rule_setting_or_publisher(catalog):
    names = {rule.id for rule in catalog.rules}
    names |= {name for rule in catalog.rules for name in rule.settings}
    names |= {document.publisher for document in catalog.documents}
    assert {"high-low", "min_ci_db", "ITU-R", "CEPT"} <= names
    names.remove("reach_km")  # The engine's own setting, which any rule for pairs may declare.
    assert [(module, text) for module, text in core_texts() if text in names] == []
    # A message may give an example, but only on the command line.
    specific = "|".join(
        re.escape(name) for name in names if not name.islower() or not name.isalpha()
    )
    in_prose = re.compile(rf"(?<![\w-])({specific})(?![\w-])").search
    outside = [found for found in core_texts() if not found[0].startswith("ritu_core._cli")]
    assert [(module, text) for module, text in outside if in_prose(text)] == []


def test_only_the_command_line_spells_a_flag():
    flagged = {module for module, text in core_texts() if re.search(r"(?<![\w-])--[a-z]", text)}
    assert {module.split(".")[1] for module in flagged} == {"_cli"}
