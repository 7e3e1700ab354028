"""This program unpacks a workbook, in a process of its own.

calamine sets aside memory for a sheet's whole range, and aborts the process if it gets none. One
far cell or one damaged byte can cause that, and it must not take a server down. The request comes
pickled on standard input; the answer, the sheets or a word for the fault, goes back alike.
"""

import contextlib
import pickle
import sys
from typing import Any


def _limit_memory(max_bytes: int) -> None:
    if sys.platform != "win32":
        import resource

        # This fails where a lower limit is in force already, which serves as well.
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (max_bytes, max_bytes))


def _sheets(path: str, wanted: list[str] | None, max_cells: int) -> dict[str, Any] | str:
    """Every worksheet's title, the title that each wanted name means, and the chosen sheets."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_path(path)
    known = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    titles = [sheet.name for sheet in known]
    meant = {name: _title_meant(name, titles) for name in wanted or ()}
    visible = [sheet.name for sheet in known if sheet.visible == SheetVisibleEnum.Visible]
    sheets = {}
    for title in dict.fromkeys(visible if wanted is None else filter(None, meant.values())):
        sheet = workbook.get_sheet_by_name(title)
        last_row, last_column = sheet.end or (0, 0)
        max_cells -= (last_row + 1) * (last_column + 1)
        if max_cells < 0:
            return "size"
        shown, merges = _marks(path, title)
        sheets[title] = {
            "rows": sheet.to_python(skip_empty_area=False),
            "shown": shown,
            "merges": sheet.merged_cell_ranges or merges,
        }
    return {"titles": titles, "meant": meant, "sheets": sheets}


def _title_meant(name: str, titles: list[str]) -> str | None:
    found = (
        [title for title in titles if title == name]
        or [title for title in titles if title.strip().casefold() == name.strip().casefold()]
        or [title for number, title in enumerate(titles, 1) if str(number) == name.strip()]
    )
    return found[0] if found else None


def _marks(path: str, title: str) -> tuple[Any, Any]:
    """The cells without a value, or None if they cannot be known; and the merged ones."""
    from ritu_core._ingest.files.workbooks.marks import marks_of

    try:
        return marks_of(path, title) or (None, [])
    except MemoryError:
        raise
    except Exception:  # calamine has read the sheet, and bears more damage than these parsers.
        return None, []


def main() -> None:
    import_path, max_bytes, request = pickle.load(sys.stdin.buffer)
    sys.path[:] = import_path
    from python_calamine import PasswordError

    _limit_memory(max_bytes)
    try:
        answer = _sheets(*request)
    except PasswordError:
        answer = "password"
    except MemoryError:
        answer = "size"
    except BaseException as error:  # A Rust panic is no Exception.
        answer = "size" if "limit exceeded" in str(error).lower() else "damage"
    pickler = pickle.Pickler(sys.stdout.buffer, pickle.HIGHEST_PROTOCOL)
    pickler.fast = True  # No cell refers to another, and remembering millions of them is slow.
    pickler.dump(answer)


if __name__ == "__main__":
    main()
