"""The check form: reading what was posted, and packing the list for the next post."""

import base64
import zlib
from decimal import Decimal, DecimalException
from typing import Any, NamedTuple
from urllib.parse import parse_qsl

from python_multipart import FormParser
from python_multipart.multipart import parse_options_header

from ritu_core import InputError

MOST_MEGABYTES = 10
MOST_BYTES = MOST_MEGABYTES * 1_000_000
# A list that is posted again is in base64, a third longer, and the options come on top.
MOST_POSTED_BYTES = MOST_BYTES * 3 // 2
TOO_LARGE = (
    f"The list is larger than {MOST_MEGABYTES} MB, which is the most that this page takes. "
    "Divide it, or check it with the command `ritu check`."
)
_MOST_FIELDS = 2000
_GARBLED = "The form arrived damaged. Open the page Check afresh, and send the list again."


class TooLarge(InputError):
    def __init__(self) -> None:
        super().__init__(TOO_LARGE)


class Options(NamedTuple):
    """The form's fields apart from the list. A blank one is not among the `values`."""

    plans: list[str]
    values: dict[str, str]

    def _prefixed(self, prefix: str) -> dict[str, str]:
        return {k.removeprefix(prefix): v for k, v in self.values.items() if k.startswith(prefix)}

    def _words(self, name: str) -> list[str]:
        return self.values.get(name, "").replace(",", " ").split()

    def for_reading(self) -> dict[str, Any]:
        plain = {k: self.values.get(k) for k in ("sheet", "encoding", "separator", "decimal")}
        return {"columns": self._prefixed("column."), "units": self._prefixed("unit."), **plain}

    def for_checking(self) -> dict[str, Any]:
        given = {
            "plans": self.plans + self._words("ids"),
            "parameters": self._parameters(),
            "ignore": self._words("ignore"),
        }
        return given | (
            {"tolerance_hz": self._tolerance()} if "tolerance_khz" in self.values else {}
        )

    def _parameters(self) -> dict[str, str]:
        parameters: dict[str, str] = {}
        for word in self.values.get("set", "").split():
            name, _, value = word.rstrip(",;").partition("=")
            if not (name and value) or parameters.setdefault(name, value) != value:
                raise InputError("Write each parameter once, without spaces, as in N=4 f0=7400.")
        return parameters

    def _tolerance(self) -> int:
        try:
            kilohertz = Decimal(self.values["tolerance_khz"])
            if 0 <= kilohertz <= 10_000:
                return round(kilohertz * 1000)
        except DecimalException:
            pass
        raise InputError("The tolerance is a number of kHz from 0 to 10000, such as 2.5.")


class Submission(NamedTuple):
    options: Options
    sources: list[tuple[str, bytes]]  # Each list that was given, under its name.

    def the_list(self) -> tuple[str, bytes]:
        if not self.sources:
            raise InputError("There is nothing to check. Paste rows, or choose a file with some.")
        if len(self.sources) > 1:
            raise InputError("There are both pasted rows and a file. Give one or the other.")
        if len(self.sources[0][1]) > MOST_BYTES:
            raise TooLarge
        return self.sources[0]


def read_form(content_type: str, body: bytes) -> Submission:
    try:
        fields, files = _parts(content_type, body)
    except ValueError:
        raise InputError(_GARBLED) from None
    plans = [value for name, value in fields if name == "plan" and value]
    values = {name: value for name, value in fields if value.strip()}
    if "rows" in values:
        files.append(("The pasted list", values.pop("rows").encode()))
    if "list" in values:
        files.append((values.get("name", "The list"), _unpacked(values.pop("list"))))
    options = Options(plans, {name: value.strip() for name, value in values.items()})
    return Submission(options, [(name[:200], content) for name, content in files if content])


def _parts(content_type: str, body: bytes) -> tuple[list[tuple[str, str]], list[tuple[str, bytes]]]:
    media_type, details = parse_options_header(content_type)
    if media_type == b"application/x-www-form-urlencoded":
        return parse_qsl(body.decode(errors="replace"), max_num_fields=_MOST_FIELDS), []
    if media_type != b"multipart/form-data":
        raise ValueError
    fields: list[Any] = []
    files: list[Any] = []
    parser = FormParser(
        "multipart/form-data",
        fields.append,
        files.append,
        boundary=details.get(b"boundary"),
        config={"MAX_MEMORY_FILE_SIZE": MOST_POSTED_BYTES},  # Never spooled to disk.
    )
    parser.write(body)
    parser.finalize()
    # The parser passes over a part that is cut short, and so might drop an option.
    if len(fields) > _MOST_FIELDS or not body.rstrip().endswith(details[b"boundary"] + b"--"):
        raise ValueError
    return (
        [(_text(field.field_name), _text(field.value)) for field in fields],
        [(_text(file.file_name) or "The list", file.file_object.getvalue()) for file in files],
    )


def _text(raw: bytes | None) -> str:
    return (raw or b"").decode(errors="replace")


def packed(content: bytes) -> str:
    return base64.urlsafe_b64encode(zlib.compress(content, 3)).decode()


def _unpacked(text: str) -> bytes:
    inflater = zlib.decompressobj()
    try:
        content = inflater.decompress(base64.urlsafe_b64decode(text), MOST_BYTES + 1)
    except (ValueError, zlib.error):
        raise InputError(_GARBLED) from None
    if len(content) <= MOST_BYTES and not inflater.eof:
        raise InputError(_GARBLED)
    return content
