"""`load_catalog` makes a catalog from the installed plugins and the plan files."""

import os
from collections import Counter
from collections.abc import Iterable

from ritu_core._catalog.assembly import Assembly, LoadedSource, Plugin, ask_safely, read_safely
from ritu_core._catalog.catalog import Catalog
from ritu_core._catalog.plugins import ask_for_readers, installed_sources, plugin_source
from ritu_core._errors import quoted, unknown
from ritu_core._model.contribution import Source
from ritu_core._model.reader import Reader
from ritu_core._model.validators import several_texts
from ritu_core._planfile import plan_file_sources

StrPath = str | os.PathLike[str]


def load_catalog(
    *,
    plan_files: StrPath | Iterable[StrPath] = (),
    plugins: Iterable[object] = (),
    without: str | Iterable[str] = (),
    strict: bool = True,
    plans: StrPath | Iterable[StrPath] = (),
) -> Catalog:
    """Everything installed, with the `plan_files` and those in RITU_PLANS.

    `plugins` adds modules or objects that have no entry point. `without` and RITU_WITHOUT name
    plugins or plan files to leave out. A broken one raises PlanError; if not `strict`, it is left
    out and named in the catalog's `problems`. `plans` is another name for `plan_files`.
    """
    catalog = assemble(*chosen_sources(as_paths(plans, plan_files), plugins, without))
    if strict:
        catalog.require_complete()
    return catalog


def as_paths(*arguments: StrPath | Iterable[StrPath]) -> list[StrPath]:
    """The paths in some arguments, each of which is one path or several."""
    return [
        path
        for given in arguments
        for path in ([given] if isinstance(given, str | os.PathLike) else given)
    ]


def assemble(sources: list[Source], left_out: list[Source]) -> Catalog:
    assembly = Assembly()
    assembly.add_sources(
        _read(sources),
        lambda: _read(left_out),
        _read([source for source in left_out if source.shipped]),
    )
    assembly.plugins += [Plugin(source.name, source.origin, "left out") for source in left_out]
    return Catalog._assembled(assembly)


def _read(sources: list[Source]) -> list[LoadedSource]:
    return [(source, read_safely(source)) for source in sources]


def installed_readers() -> tuple[Reader, ...]:
    """The readers of the installed plugins, ritu's own last. No plan is loaded for this."""
    sources = installed_sources()
    wanted = [s for s in sources if not any(_has_name(s, name) for name in _unwanted(()))]
    readers: dict[str, Reader] = {}
    for source in sorted(wanted, key=lambda source: source.shipped):
        for reader in ask_safely(source, ask_for_readers).readers:
            readers.setdefault(reader.name, reader)
    return tuple(readers.values())


def chosen_sources(
    plan_files: Iterable[StrPath], plugins: Iterable[object], without: str | Iterable[str]
) -> tuple[list[Source], list[Source]]:
    """The sources to load, and those that are left out."""
    listed = filter(None, os.environ.get("RITU_PLANS", "").split(os.pathsep))
    sources = installed_sources() + list(map(source_of, plugins))
    sources += file_sources([*listed, *plan_files])
    left_out = _named(sources, _unwanted(without))
    return [source for source in sources if source not in left_out], left_out


def _unwanted(without: str | Iterable[str]) -> list[str]:
    names = [*several_texts(without), *os.environ.get("RITU_WITHOUT", "").split(",")]
    return [name.strip() for name in names if name.strip()]


def file_sources(paths: Iterable[StrPath]) -> list[Source]:
    # A file that is named twice, by option and by variable, is still one file.
    files: dict[str, Source] = {}
    for path in paths:
        files |= {os.path.realpath(source.origin): source for source in plan_file_sources(path)}
    names = Counter(source.name for source in files.values())
    return [s._replace(name=s.origin) if names[s.name] > 1 else s for s in files.values()]


def source_of(plugin: object) -> Source:
    name = getattr(plugin, "__name__", type(plugin).__name__)
    module = getattr(plugin, "__module__", name)
    return plugin_source(name, "given in Python", module, lambda: plugin)


def _has_name(source: Source, name: str) -> bool:
    """A source goes by its own name, its path's or its distribution's."""
    if source.module:
        return name in (source.name, source.origin, source.distribution)
    return name == source.name or os.path.realpath(name) == os.path.realpath(source.origin)


def _named(sources: list[Source], names: list[str]) -> list[Source]:
    named: list[Source] = []
    for name in names:
        if not (found := [source for source in sources if _has_name(source, name)]):
            known = [source.name for source in sources]
            raise unknown(f"plugin {quoted(name)} to leave out", name, known, "plugins")
        # A name that one of ritu's plugins shares with a user's means the user's.
        named += [source for source in found if not source.shipped] or found
    return [source for source in sources if source in named]
