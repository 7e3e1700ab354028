"""`ritu export --site`: a folder that plain Datasette serves on a host without ritu."""

import contextlib
import hashlib
import json
from os import PathLike
from pathlib import Path
from typing import Any

from ritu_core import Catalog, InputError, RituError, replacing
from ritu_exports._database.identity import objection
from ritu_exports._site.metadata import DESCRIPTION, SETTINGS, TITLE, database_metadata

DATABASE = "ritu.db"
METADATA = "metadata.json"
SETTINGS_FILE = "settings.json"
# By this key the next export tells its own metadata from metadata that someone has edited.
_SEAL = "ritu_checksum"


def write_folder(catalog: Catalog, target: str | PathLike[str], force: bool) -> None:
    """Each file is replaced in one step, and an old file works beside a new one."""
    catalog.require_complete()
    folder = Path(target)
    try:
        is_new = not folder.exists()
        if is_new:
            folder.mkdir(parents=True)
        elif not folder.is_dir():
            raise InputError(f"{folder} is not a folder. Name a new or empty one.")
        elif not force and (why := _objection(folder)):
            raise InputError(f"{why}. Name a new or empty folder, or write there with --force.")
    except OSError as error:
        raise RituError(
            f"Cannot use the folder {folder}: {error.strerror}. Check its path and permissions."
        ) from None
    try:
        _write_files(catalog, folder, force)
    except BaseException:
        if is_new:
            with contextlib.suppress(OSError):
                folder.rmdir()
        raise


def _write_files(catalog: Catalog, folder: Path, force: bool) -> None:
    described = database_metadata(with_report=False)
    metadata = {"title": TITLE, "description": DESCRIPTION, "databases": {"ritu": described}}
    texts: dict[str, Any] = {METADATA: metadata | {_SEAL: _checksum(metadata)}}
    # Settings belong to the host, such as its base_url, so existing ones stay.
    if not (folder / SETTINGS_FILE).exists():
        texts[SETTINGS_FILE] = SETTINGS
    # Nothing takes its place until everything is written, so a full disk changes nothing.
    with contextlib.ExitStack() as pending:
        for name, content in texts.items():
            temporary = pending.enter_context(replacing(folder / name))
            temporary.write_text(json.dumps(content, indent=2) + "\n", encoding="utf-8")
        catalog.save(folder / DATABASE, force=force)


def _checksum(metadata: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(metadata, sort_keys=True).encode()).hexdigest()[:16]


def _objection(folder: Path) -> str | None:
    """Datasette publishes every database in a folder and runs its plugins, whosever they are."""
    names = sorted(path.name for path in folder.iterdir() if not path.name.startswith("."))
    if DATABASE in names:
        if why := objection(folder / DATABASE, None):
            return f"{folder / DATABASE} {why}"
    elif others := [name for name in names if name not in (METADATA, SETTINGS_FILE)]:
        return f"{folder} is no ritu site, and holds other files, such as {others[0]}"
    if METADATA in names and not _is_as_written(folder / METADATA):
        return f"{folder / METADATA} was not written by ritu, or has been changed since"
    if METADATA not in names and (own := {"metadata.yaml", "metadata.yml"}.intersection(names)):
        return f"Datasette would ignore {folder / min(own)} beside ritu's {METADATA}"
    return None


def _is_as_written(path: Path) -> bool:
    try:
        metadata = json.loads(path.read_bytes())
    except (ValueError, RecursionError):
        return False
    return isinstance(metadata, dict) and metadata.pop(_SEAL, None) == _checksum(metadata)
