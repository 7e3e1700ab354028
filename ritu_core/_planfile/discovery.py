"""This module finds the plan files that a path stands for."""

import os
from functools import partial
from pathlib import Path

from ritu_core._errors import InputError
from ritu_core._model.contribution import Contribution, Source

# Notepad adds .txt, and Windows then hides it.
_ENDINGS = (".toml", ".toml.txt")


def plan_file_sources(path: str | os.PathLike[str]) -> list[Source]:
    """The file itself, or the plan files in a folder, by name. None is read yet."""
    if not os.fspath(path):
        raise InputError("The path of a plan file is empty. Give a file, or a folder of them.")
    place = Path(path)
    try:
        place.stat()
        files = sorted(filter(_is_plan_file, place.iterdir())) if place.is_dir() else [place]
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(
            f"Cannot open the plan file or folder {place}: {cause}. Check the path, here or in "
            "RITU_PLANS."
        ) from None
    if not files:
        raise InputError(
            f"The folder {place} holds no plan file. End each one's name in .toml; "
            "folders inside it are not searched. A Python plugin is validated by its .py file."
        )
    return list(map(plan_file_source, files))


def plan_file_source(path: str | Path) -> Source:
    return Source(Path(path).name, str(path), partial(_read, Path(path)))


def _read(path: Path) -> Contribution:
    from ritu_core._planfile.reader import read_plan_file  # Slow, and most starts read no file.

    return read_plan_file(path)


def _is_plan_file(path: Path) -> bool:
    name = path.name.casefold()
    # Editors and macOS leave hidden companions of a file beside it.
    if name.startswith((".", "~$")) or name == "pyproject.toml":
        return False
    return name.endswith(_ENDINGS) and not path.is_dir()
