"""This module reads JSON with an object for each row, as ritu and sqlite-utils write it."""

import json
import re

from ritu_core._errors import InputError
from ritu_core._ingest import limits
from ritu_core._ingest.cells import text_of
from ritu_core._ingest.files.grid import Grid, cells_of_values
from ritu_core._ingest.files.options import quoted_titles
from ritu_core._parsing.decoding import SAVE_AGAIN, marked_encoding


def is_json(head: bytes) -> bool:
    """In UTF-8, 16 or 32, with or without a byte-order mark."""
    return bool(re.match(rb'\s*(\[\s*)?\{\s*"', head.translate(None, b"\0\xef\xbb\xbf\xfe\xff")))


def read_objects(content: bytes, name: str) -> Grid:
    if len(content) > limits.MAX_JSON_BYTES:
        raise limits.refuse_size(name, f"over {limits.MAX_JSON_BYTES // limits.MIB} MiB of JSON")
    objects = _objects(content, name)
    keys = dict.fromkeys(key for row in objects for key in row)
    nested = {key for row in objects for key, value in row.items() if _is_nested(value)}
    if nested and len(objects) == 1 and not content.lstrip().startswith(b"["):  # Such as GeoJSON.
        raise _no_rows(name)
    header = [key for key in keys if key not in nested]
    limits.check_shape(name, len(objects), len(header))
    if len(objects) * len(header) > limits.MAX_WORKBOOK_CELLS:
        raise limits.refuse_size(name, f"more than {limits.MAX_WORKBOOK_CELLS:,} cells")
    values = [list(map(_cell, header))]
    values += ([_cell(row.get(key)) for key in header] for row in objects)
    remark = f"Left out what is nested in the JSON: {quoted_titles(sorted(nested))}."
    return Grid(
        cells=cells_of_values(values, name),
        width=len(header),
        starts_with_header=True,
        values=values,
        remarks=(remark,) if nested else (),
    )


def _objects(content: bytes, name: str) -> list[dict[str, object]]:
    try:
        text = content.decode(marked_encoding(content) or "utf-8").lstrip("\ufeff").strip()
        is_by_line = re.match(r"\{.*\}\r?\n", text)
        found = (
            [json.loads(line) for line in text.split("\n") if line.strip()]
            if is_by_line
            else json.loads(text)
        )
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is damaged JSON ({str(error)[:100]}). {SAVE_AGAIN}") from None
    rows = found if isinstance(found, list) else [found]
    if not all(isinstance(row, dict) for row in rows):
        raise _no_rows(name)
    return rows


def _no_rows(name: str) -> InputError:
    return InputError(f"{name} is JSON, but not a list with an object for each link. {SAVE_AGAIN}")


def _is_nested(value: object) -> bool:
    if isinstance(value, list):
        return any(isinstance(item, list | dict) for item in value)
    return isinstance(value, dict)


def _cell(value: object) -> object:
    if isinstance(value, list):  # Such as a row's several carriers.
        value = "/".join(map(text_of, value))
    # JSON can spell half of a surrogate pair, which is no text.
    return value.encode(errors="replace").decode() if isinstance(value, str) else value
