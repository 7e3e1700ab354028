"""From installed plugins and plan files to a catalog."""

import os
from collections.abc import Iterable

from ritu_core._catalog.assembly import Assembly, Plugin
from ritu_core._catalog.catalog import Catalog
from ritu_core._catalog.contribution import Source, ask_plugin, installed_sources
from ritu_core._errors import InputError, did_you_mean, quoted
from ritu_core._model.names import several_texts

StrPath = str | os.PathLike[str]


def load_catalog(
    *,
    plans: StrPath | Iterable[StrPath] = (),
    plugins: Iterable[object] = (),
    without: str | Iterable[str] = (),
    strict: bool = True,
) -> Catalog:
    """Everything installed, with the plan files in `plans` and in RITU_PLANS.

    `plugins` adds modules or objects that have no entry point. `without` and RITU_WITHOUT name
    plugins or plan files to leave out. A broken one raises PlanError; if not `strict`, it is left
    out and named in the catalog's `problems`.
    """
    listed = filter(None, os.environ.get("RITU_PLANS", "").split(os.pathsep))
    sources = installed_sources() + list(map(source_of, plugins))
    if paths := [*listed, *([plans] if isinstance(plans, str | os.PathLike) else plans)]:
        from ritu_core._planfile import plan_file_sources

        files = [source for path in paths for source in plan_file_sources(path)]
        # A file that is named twice, by option and by variable, is still one file.
        sources += {os.path.realpath(source.origin): source for source in files}.values()
    unwanted = [*several_texts(without), *os.environ.get("RITU_WITHOUT", "").split(",")]
    left_out = _named(sources, [name.strip() for name in unwanted if name.strip()])
    assembly = Assembly()
    assembly.add_all(source for source in sources if source not in left_out)
    assembly.plugins += [Plugin(source.name, source.origin, "left out") for source in left_out]
    catalog = Catalog._assembled(assembly)
    if strict:
        catalog.require_complete()
    return catalog


def source_of(plugin: object) -> Source:
    name = getattr(plugin, "__name__", type(plugin).__name__)
    return Source(name, "given in Python", lambda: ask_plugin(plugin))


def _named(sources: list[Source], names: list[str]) -> list[Source]:
    """The sources that go by these names: their own, their path's or their distribution's."""

    def names_of(source: Source) -> tuple[str, ...]:
        return source.name, source.origin, source.origin.split()[0]

    for name in names:
        if not any(name in names_of(source) for source in sources):
            raise InputError(
                f"There is no plugin {quoted(name)} to leave out; `ritu plugins` lists them."
                + did_you_mean(name, [source.name for source in sources])
            )
    return [source for source in sources if not set(names).isdisjoint(names_of(source))]
