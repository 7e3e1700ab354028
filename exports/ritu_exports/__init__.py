"""This package has ritu's file formats, diagrams, maps and Datasette site. It uses the hooks."""

# Every ritu command and every Datasette imports this module, so the work is imported on use.
from collections.abc import Iterable
from os import PathLike
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ritu_core import Arrangement, Catalog

__all__ = ["diagram", "export_site"]


def diagram(arrangements: "Arrangement | Iterable[Arrangement]") -> str:
    """An SVG channel diagram of one arrangement, or of several on one frequency axis."""
    from ritu_core import Arrangement, InputError
    from ritu_exports._diagram.drawing import draw

    given = list(arrangements) if isinstance(arrangements, Iterable) else [arrangements]
    if not all(isinstance(item, Arrangement) for item in given):
        raise InputError("A diagram takes arrangements. Get one with catalog.arrangement(id).")
    return draw(given) + "\n"


def export_site(catalog: "Catalog", folder: str | PathLike[str], *, force: bool = False) -> None:
    """Write a folder that plain Datasette serves, with descriptions, facets and named queries.

    `force` writes into a folder that is no earlier site, and replaces files that were changed.
    """
    from ritu_exports._site.folder import write_folder

    write_folder(catalog, folder, force)
