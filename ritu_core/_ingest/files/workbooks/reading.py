"""This module chooses the sheets of a workbook that hold links, and returns their grids."""

import pickle
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import attrs

from ritu_core._errors import InputError, did_you_mean, quoted
from ritu_core._hints import Hint, Option, Remark
from ritu_core._ingest import limits
from ritu_core._ingest.files.archives import damaged
from ritu_core._ingest.files.grid import Grid, Merge, cells_of_values
from ritu_core._ingest.files.header import has_known_header
from ritu_core._ingest.files.options import ALL_SHEETS, ask_which, quoted_titles
from ritu_core._wording import plural

_ENCRYPTED_XLSX_MARK = "EncryptedPackage".encode("utf-16-le")


def read_sheets(
    content: bytes, suffix: str, name: str, wanted: Sequence[str], named: Sequence[str]
) -> list[Grid]:
    """The sheets that were asked for, or the only one that can be meant.

    `named` are the headings that the user has named, which mark a sheet as tx's usual ones do.
    """
    if suffix == "xls" and _ENCRYPTED_XLSX_MARK in content:
        raise _protected(name)
    by_name = [] if ALL_SHEETS in wanted else list(wanted)
    answer = _unpack(content, suffix, name, by_name or None)
    titles = answer["titles"]
    for asked, title in answer["meant"].items():
        if title is None:
            raise ask_which(
                "sheet",
                f"{name} has no sheet {quoted(asked)}.{did_you_mean(asked, titles)}",
                titles,
            )
    grids = {title: _grid_of(title, name, **sheet) for title, sheet in answer["sheets"].items()}
    filled = [title for title, grid in grids.items() if grid.cells.height]
    if by_name and (empty := [title for title in grids if title not in filled]):
        raise InputError(f"{name} is empty on the sheet {quoted(empty[0])}.")
    hidden = [title for title in titles if title not in grids]
    if not filled and hidden:
        raise ask_which("sheet", f"{name} is empty, but for the sheets that are hidden.", hidden)
    if not filled:
        raise InputError(f"{name} is empty. It needs a row for each link, below a header.")
    if by_name:
        return list(grids.values())

    chosen = [t for t in filled if len(filled) == 1 or has_known_header(grids[t], named)]
    if wanted:
        chosen = chosen or filled
    elif len(chosen) != 1:
        problem = f"{name} has several sheets that may hold the links."
        raise ask_which(
            "sheet", problem, chosen or filled, Hint("{} reads them as one.", Option("all_sheets"))
        )
    remarks = []
    if others := [title for title in filled if title not in chosen]:
        cause = (
            f"Read the {plural('sheet', len(chosen))} {quoted_titles(chosen)}, and not "
            f"{quoted_titles(others)}, where no heading is clearly tx."
        )
        remarks.append(Remark(cause, Hint("For another, give {}.", Option("sheet"))))
    if hidden:
        cause = f"Left out the hidden {plural('sheet', len(hidden))} {quoted_titles(hidden)}."
        remarks.append(Remark(cause, Hint("For one of these, give {}.", Option("sheet"))))
    first, *rest = (grids[title] for title in chosen)
    return [attrs.evolve(first, remarks=(*remarks, *first.remarks)), *rest]


def _grid_of(
    title: str,
    name: str,
    rows: list[list[object]],
    shown: dict[tuple[int, int], str] | None,
    merges: list[tuple[tuple[int, int], tuple[int, int]]],
) -> Grid:
    # calamine's range may end before cells that it takes for empty, and before a merge does.
    height = max([len(rows), *(row + 1 for row, _ in shown or ())])
    width = max([*map(len, rows[:1]), *(column + 1 for _, column in shown or ()), 0])
    if height * width > _max_cells():
        raise _too_large(name)
    limits.check_shape(name, 1, width)
    rows += ([] for _ in range(height - len(rows)))
    for row in rows:
        row += [""] * (width - len(row))
    broken = {}
    for (at, column), text in (shown or {}).items():
        rows[at][column] = text[: limits.MAX_CELL_LENGTH]
        place = f"{_letters(column)}{at + 1}"
        broken[at, column] = (
            f"is a formula with no stored value in {place}; open the workbook and save it again"
            if text.startswith("=")
            else f"is the error {text[:20]} in {place}"
        )
    spans = [
        Merge(range(height)[top : bottom + 1], range(width)[left : right + 1])
        for (top, left), (bottom, right) in merges
    ]
    if sum(len(span.rows) * len(span.columns) for span in spans) > height * width:
        raise damaged(name)  # They overlap.
    unseen = (
        f"Error cells on the sheet {quoted(title)} could not be told from empty ones, and merged "
        "cells may count in their first row alone. Save the workbook as XLSX."
    )
    return Grid(
        cells=cells_of_values(rows, name),
        width=width,
        title=title,
        values=rows,
        broken=broken,
        merges=[span for span in spans if span.rows and span.columns],
        remarks=(unseen,) if shown is None else (),
    )


def _letters(column: int) -> str:
    """A, B, ... Z, AA for a column from 0."""
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _protected(name: str) -> InputError:
    return InputError(f"{name} is protected by a password. Save a copy without one.")


def _max_cells() -> int:
    return min(limits.MAX_CELLS, limits.MAX_WORKBOOK_CELLS)


def _too_large(name: str) -> InputError:
    return InputError(
        f"{name} is too large: its sheets span more than {_max_cells():,} cells, or more "
        "than fit in memory. Delete any stray cell far from the list, or choose one sheet."
    )


def _run_calamine(
    content: bytes, suffix: str, wanted: list[str] | None
) -> subprocess.CompletedProcess[bytes]:
    # Only a file with the right suffix makes calamine say why it fails, such as for a password.
    with tempfile.TemporaryDirectory(prefix="ritu-") as folder:
        path = Path(folder, f"links.{suffix}")
        path.write_bytes(content)
        request = (sys.path, limits.MAX_WORKBOOK_MEMORY, (str(path), wanted, _max_cells()))
        return subprocess.run(
            [sys.executable, "-P", str(Path(__file__).with_name("process.py"))],
            input=pickle.dumps(request),
            capture_output=True,
            timeout=limits.MAX_WORKBOOK_SECONDS,
            check=False,
        )


def _unpack(content: bytes, suffix: str, name: str, wanted: list[str] | None) -> dict[str, Any]:
    try:
        done = _run_calamine(content, suffix, wanted)
    except subprocess.TimeoutExpired:
        raise limits.refuse_size(
            name, f"taken over {limits.MAX_WORKBOOK_SECONDS} s to unpack"
        ) from None
    except OSError as error:
        raise InputError(f"{name} could not be unpacked ({error}). Save it as CSV.") from None
    if done.returncode == 0:
        answer = pickle.loads(done.stdout)
    elif b"ModuleNotFoundError" in done.stderr:
        raise InputError(f"Reading {name} needs python-calamine. Install it, or save it as CSV.")
    else:
        answer = "size" if b"memory" in done.stderr.lower() else "damage"
    if answer == "password":
        raise _protected(name)
    if answer == "size":
        raise _too_large(name)
    if answer == "damage":
        raise damaged(name)
    return dict(answer)
