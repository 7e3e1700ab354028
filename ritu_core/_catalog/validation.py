"""`validate` finds the problems of a plan file or plugin, beside all else that is loaded."""

import filecmp
import importlib.util
import os
import sys
from collections.abc import Iterable
from pathlib import Path
from types import ModuleType

from ritu_core._catalog.assembly import Assembly, Plugin, Problem, read_safely
from ritu_core._catalog.loading import StrPath, as_paths, chosen_sources, file_sources, source_of
from ritu_core._catalog.plugins import ask_plugin
from ritu_core._errors import InputError
from ritu_core._model.contribution import Contribution, Source
from ritu_core._model.diagnostics import odd_duplex


def validate(
    *targets: object,
    plan_files: StrPath | Iterable[StrPath] = (),
    without: str | Iterable[str] = (),
    plans: StrPath | Iterable[StrPath] = (),
) -> list[Problem]:
    """Every problem of the targets; an empty list if they are sound.

    A target is a plan file, a folder of them, a plugin's module or object, or the path of its
    .py file or package, which is then run. The other arguments say what is loaded beside
    the targets, as for `load_catalog`. A path that does not exist raises InputError.
    """
    plugins, _ = examine(targets, as_paths(plans, plan_files), without)
    return [problem for plugin in plugins for problem in plugin.problems]


def examine(
    targets: Iterable[object], plan_files: Iterable[StrPath], without: str | Iterable[str]
) -> tuple[list[Plugin], list[str]]:
    """The targets as they load, and the remarks on what gives way to them."""
    wanted = [(source, read_safely(source)) for source in _sources_of(targets)]
    # A plugin takes the place of its own installed copy.
    modules = {source.module for source, _ in wanted if source.module}
    others = [s for s in chosen_sources(plan_files, (), without)[0] if s.module not in modules]
    beside = []
    for source, contribution in ((source, read_safely(source)) for source in others):
        same = [entry for entry in wanted if _is_among(entry[0], contribution.files)]
        if not same:
            beside.append((source, contribution))
        elif source.module:
            # The files that a plugin ships may lean on its code and on each other.
            wanted = [entry for entry in wanted if entry not in same] + [(source, contribution)]
    assembly = Assembly()
    # The targets come last, so that a clash is laid on them.
    assembly.add_sources(beside + wanted)
    names = {(source.name, source.origin) for source, _ in wanted}
    found = [plugin for plugin in assembly.plugins if (plugin.name, plugin.origin) in names]
    return [_with_advice(plugin, assembly) for plugin in found], assembly.remarks


def _with_advice(plugin: Plugin, assembly: Assembly) -> Plugin:
    advice = (
        Problem(plugin.name, code, f"Arrangement {id}: {message}", fatal=False)
        for id in plugin.arrangements
        for code, message in odd_duplex(assembly.items["arrangement"][id])
    )
    return plugin._replace(problems=(*plugin.problems, *advice))


def _sources_of(targets: Iterable[object]) -> list[Source]:
    sources, files = [], []
    for target in targets:
        if not isinstance(target, str | os.PathLike):
            sources.append(source_of(target))
        elif Path(target).suffix == ".py":
            sources.append(_script_source(Path(target)))
        elif Path(target, "__init__.py").is_file():
            sources.append(_script_source(Path(target, "__init__.py")))
        else:
            files.append(target)
    if not (sources or files):
        raise InputError("There is nothing to validate. Give a plan file or a plugin.")
    return sources + file_sources(files)


def _is_among(source: Source, files: Iterable[str]) -> bool:
    """By content, as an installed package holds copies of its author's files."""
    if source.module:
        return False
    try:
        return any(filecmp.cmp(source.origin, file, shallow=False) for file in files)
    except OSError:
        return False


def _script_source(path: Path) -> Source:
    if not path.is_file():
        raise InputError(f"There is no file {path}. Check the path.")
    root = path.resolve().parent
    parts = [] if path.stem == "__init__" else [path.stem]
    while (root / "__init__.py").is_file() and root.name:
        root, parts = root.parent, [root.name, *parts]
    name = ".".join(parts)
    return Source(name, str(path), lambda: _ask_script(path, name, root), name)


def _ask_script(path: Path, name: str, root: Path) -> Contribution:
    """Run the file as if its package were installed, and leave no trace of that."""
    spec = importlib.util.spec_from_file_location(name, path.resolve())
    assert spec is not None and spec.loader is not None, "a .py file always has a loader"
    package = name.partition(".")[0]

    def forget_package() -> dict[str, ModuleType]:
        names = [loaded for loaded in sys.modules if loaded.partition(".")[0] == package]
        return {loaded: sys.modules.pop(loaded) for loaded in names}

    installed = forget_package()
    sys.path.insert(0, str(root))
    try:
        module = sys.modules[name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        return ask_plugin(module)
    finally:
        sys.path.remove(str(root))
        forget_package()
        sys.modules.update(installed)
