"""Short texts that change with anything that could change a catalog.

Each is None where there is no telling whether something has changed.
"""

import copyreg
import io
import os
import pickle
from collections.abc import Iterable, Iterator, Sequence
from importlib.util import find_spec
from pathlib import Path
from types import MappingProxyType

from ritu_core._catalog.cache.folder import digest
from ritu_core._model.contribution import MAX_BYTES, Contribution, Source
from ritu_core._model.limit import Limit
from ritu_core._model.restriction import Restriction


def of_hooks(given: Iterable[Contribution]) -> str | None:
    """Another's plugin may take its plans from anywhere, so what it has given counts."""
    # Pickling is the quickest way to walk all these objects. Nothing is ever unpickled.
    walked = io.BytesIO()
    pickler = pickle.Pickler(walked)
    pickler.dispatch_table = {**copyreg.dispatch_table, MappingProxyType: _as_dict}
    try:
        pickler.dump(list(map(_data_of, given)))
    except Exception:  # A plugin's own class may raise anything.
        return None
    return digest(walked.getvalue())


def of_files(sources: Sequence[Source], plan_files: Iterable[str]) -> str | None:
    """Of the plan files, and of ritu's own, on which alone its own plugins depend."""
    packages = {source.module.partition(".")[0] for source in sources if source.shipped}
    try:
        states = [sorted(_states(_folder_of(name))) for name in sorted({"ritu_core", *packages})]
        return digest(repr((states, list(map(digest, _contents(plan_files))))).encode())
    except OSError:
        return None


def _folder_of(package: str) -> str:
    spec = find_spec(package)
    if not (spec and spec.submodule_search_locations):
        raise OSError(f"{package} is no folder.")
    return spec.submodule_search_locations[0]


def _states(folder: str) -> Iterator[tuple[str, int, int, int]]:
    """Python judges its compiled files by size and time too, and by less of the time."""
    with os.scandir(folder) as entries:
        for entry in entries:
            if not entry.is_dir():
                state = entry.stat()
                yield entry.path, state.st_size, state.st_mtime_ns, state.st_ctime_ns
            elif entry.name != "__pycache__":
                yield from _states(entry.path)


def _contents(paths: Iterable[str]) -> Iterator[bytes]:
    for path in map(Path, paths):
        if not path.is_file():
            raise OSError("A pipe cannot be read twice.")
        with path.open("rb") as file:
            yield file.read(MAX_BYTES + 1)


def _as_dict(mapping: MappingProxyType[str, object]) -> tuple[type, tuple[object]]:
    return dict, (mapping.copy(),)


def _data_of(given: Contribution) -> object:
    """Functions are left out: they are always taken from the plugin, never from the cache."""
    rules = [
        {
            name: value
            for name, value in vars(rule).items()
            if not callable(value) or type(value) in (Limit, Restriction)
        }
        for rule in given.rules
    ]
    names = (
        [writer.suffix for writer in given.writers],
        [command.name for command in given.commands],
        [reader.name for reader in given.readers],
    )
    return given._replace(rules=(), writers=(), commands=(), readers=()), rules, names
