"""This module turns a result into a file to download."""

import io
import tempfile
from collections.abc import Sequence
from pathlib import Path

from ritu_core import InputError, Report, RituError, Table
from ritu_exports._site.jobs.results import Download

MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "json": "application/json",
    "db": "application/vnd.sqlite3",
    "svg": "image/svg+xml",
    "geojson": "application/geo+json",
    "kml": "application/vnd.google-earth.kml+xml",
}
TEXTS, MAPS = ("csv", "json"), ("svg", "geojson", "kml")


class NoRoom(RituError):
    """The server's fault, and not the list's."""


def check_format(suffix: str | None, offered: Sequence[str] = tuple(MEDIA_TYPES)) -> None:
    if suffix is not None and suffix not in offered:
        raise InputError(f"This can be downloaded as {', '.join(offered)}.")


def report_file(report: Report, suffix: str, stem: str) -> Download:
    name = f"{'map' if suffix in MAPS else stem}.{suffix}"
    if suffix in TEXTS:
        return text_file(report, suffix, stem)
    if suffix in MAPS and not report.network.sites["lat"].count():
        raise InputError("No site has coordinates, so there is no map. Name their columns below.")
    try:
        with tempfile.TemporaryDirectory() as folder:
            report.save(Path(folder, name))
            return Download(Path(folder, name).read_bytes(), MEDIA_TYPES[suffix], name)
    except InputError:
        raise
    except (OSError, RituError):
        raise NoRoom(
            "The server could not write the file; its disk may be full. CSV and JSON need no disk."
        ) from None


def text_file(rows: Report | Table, suffix: str, stem: str) -> Download:
    stream = io.StringIO()
    (rows.write_csv if suffix == "csv" else rows.write_json)(stream)
    text = stream.getvalue()
    # Without the mark, Excel takes accents for another code page's letters.
    encoding = "utf-8-sig" if suffix == "csv" and not text.isascii() else "utf-8"
    return Download(
        text.encode(encoding, "backslashreplace"), MEDIA_TYPES[suffix], f"{stem}.{suffix}"
    )
