"""`ritu export --site` writes a folder that plain Datasette serves on a host without ritu."""

import contextlib
import hashlib
import json
import re
from importlib import import_module
from importlib.resources import files
from os import PathLike
from pathlib import Path
from typing import Any

from ritu_core import Catalog, InputError, RituError, replacing
from ritu_exports._database.identity import objection
from ritu_exports._site.metadata import DESCRIPTION, SETTINGS, TITLE, database_metadata

DATABASE = "ritu.db"
METADATA = "metadata.json"
SETTINGS_FILE = "settings.json"
PLUGINS = "plugins"
# The modules of the package `guards`, by their names in the folder.
GUARDS = {f"ritu_{name}.py": f"{name}.py" for name in ("downloads", "permissions", "prefix")}
# By this key the next export tells its own metadata from metadata that someone has edited.
_SEAL = "ritu_checksum"
_REPLACED = "# `ritu export --site` replaces this file. Put changes in a plugin of your own.\n"


def write_folder(catalog: Catalog, target: str | PathLike[str], force: bool) -> None:
    """Each file is replaced in one step, and an old file works beside a new one."""
    catalog.require_complete()
    folder = Path(target)
    try:
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder} is not a folder. Name a new or empty one.")
        if folder.exists() and not force and (why := _objection(folder)):
            raise InputError(f"{why}. Name a new or empty folder, or write there with --force.")
        new_folders = [path for path in (folder / PLUGINS, folder) if not path.exists()]
        (folder / PLUGINS).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise RituError(
            f"Cannot use the folder {folder}: {error.strerror}. Check its path and permissions."
        ) from None
    try:
        _write_files(catalog, folder, force)
    except BaseException:
        for path in new_folders:
            with contextlib.suppress(OSError):
                path.rmdir()
        raise


def _write_files(catalog: Catalog, folder: Path, force: bool) -> None:
    described = database_metadata(with_report=False)
    metadata = {"title": TITLE, "description": DESCRIPTION, "databases": {"ritu": described}}
    texts = {folder / METADATA: _as_json(metadata | {_SEAL: _checksum(metadata)})}
    # Settings belong to the host, such as its base_url, so existing ones stay.
    if not (folder / SETTINGS_FILE).exists():
        texts[folder / SETTINGS_FILE] = _as_json(SETTINGS)
    guards = files("ritu_exports._site.guards")
    for name, module in GUARDS.items():
        texts[folder / PLUGINS / name] = _standalone(guards.joinpath(module).read_text("utf-8"))
    # Nothing takes its place until everything is written, so a full disk changes nothing.
    with contextlib.ExitStack() as pending:
        for path, text in texts.items():
            pending.enter_context(replacing(path)).write_text(text, encoding="utf-8")
        catalog.save(folder / DATABASE, force=force)


def _standalone(source: str) -> str:
    """A guard's source for a host without ritu: each constant that it imports is written out."""

    def assignments(statement: re.Match[str]) -> str:
        indent, module, names = statement[1], import_module(statement[2]), statement[3].split(", ")
        return "\n".join(f"{indent}{name} = {getattr(module, name)!r}" for name in names)

    return _REPLACED + re.sub(r"(?m)^( *)from (ritu_[\w.]+) import (.+)$", assignments, source)


def _as_json(content: object) -> str:
    return json.dumps(content, indent=2) + "\n"


def _checksum(metadata: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(metadata, sort_keys=True).encode()).hexdigest()[:16]


def _objection(folder: Path) -> str | None:
    """Datasette publishes every database in a folder and runs its plugins, whosever they are."""
    names = sorted(path.name for path in folder.iterdir() if not path.name.startswith("."))
    if DATABASE in names:
        if why := objection(folder / DATABASE, None):
            return f"{folder / DATABASE} {why}"
    elif others := [name for name in names if not _is_left_by_an_export(folder / name)]:
        return f"{folder} is no ritu site, and holds other files, such as {others[0]}"
    if METADATA in names and not _is_as_written(folder / METADATA):
        return f"{folder / METADATA} was not written by ritu, or has been changed since"
    if METADATA not in names and (own := {"metadata.yaml", "metadata.yml"}.intersection(names)):
        return f"Datasette would ignore {folder / min(own)} beside ritu's {METADATA}"
    return None


def _is_left_by_an_export(path: Path) -> bool:
    if path.name == PLUGINS and path.is_dir():
        return all(file.name in GUARDS or file.name.startswith(".") for file in path.iterdir())
    return path.name in (METADATA, SETTINGS_FILE)


def _is_as_written(path: Path) -> bool:
    try:
        metadata = json.loads(path.read_bytes())
    except (ValueError, RecursionError):
        return False
    return isinstance(metadata, dict) and metadata.pop(_SEAL, None) == _checksum(metadata)
