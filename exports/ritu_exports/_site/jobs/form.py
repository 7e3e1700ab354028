"""This module parses what was posted, and packs the list for the next post."""

import base64
import zlib
from importlib.resources import files
from itertools import zip_longest
from typing import Any, NamedTuple
from urllib.parse import parse_qsl

from python_multipart import FormParser
from python_multipart.multipart import parse_options_header

from ritu_core import InputError
from ritu_exports._site.jobs.fields import Fields

MAX_MEGABYTES = 10
MAX_BYTES = MAX_MEGABYTES * 1_000_000
# A list that is posted again is in base64, a third longer, and the options come on top.
MAX_POSTED_BYTES = MAX_BYTES * 3 // 2
MAX_FILES = 50
TOO_LARGE = (
    f"The list is larger than {MAX_MEGABYTES} MB, which is the most that this page takes. "
    "Zip it, divide it, or install ritu and work on your own machine."
)
URL_ENCODED = "application/x-www-form-urlencoded"
_MAX_FIELDS = 2000
_GARBLED = "The form arrived damaged. Open the page afresh, and send the list again."

FormFields = list[tuple[str, str]]


class TooLarge(InputError):
    def __init__(self) -> None:
        super().__init__(TOO_LARGE)


class Upload(NamedTuple):
    name: str
    content: bytes


class Submission(NamedTuple):
    fields: Fields
    files: list[Upload]
    pasted: str | None

    def uploads(self) -> list[Upload]:
        if self.pasted and self.files:
            raise InputError("There are both pasted rows and a file. Give one or the other.")
        given = [Upload("The pasted list", self.pasted.encode())] if self.pasted else self.files
        if not given:
            raise InputError("There is nothing to check. Paste rows, or choose a file with some.")
        if sum(len(upload.content) for upload in given) > MAX_BYTES:
            raise TooLarge
        if len(given) > MAX_FILES:
            raise InputError(f"This page takes {MAX_FILES} files at once. Join some of them.")
        # Read twice, every link of a file would clash with itself.
        return list(dict.fromkeys(given))


def read_form(content_type: str, body: bytes) -> Submission:
    try:
        posted, chosen = _parts(content_type, body)
    except ValueError:
        raise InputError(_GARBLED) from None
    posted = _with_preset(posted)
    uploads = [Upload(name[:200], content) for name, content in chosen if content]
    uploads += _sent_again(posted)
    fields = Fields(pair for pair in posted if pair[0] not in ("rows", "list", "name"))
    if "sample" in fields:
        sample = files("ritu_exports._site").joinpath("assets", "sample.csv")
        uploads = [Upload(sample.name, sample.read_bytes())]
    pasted = next((text for name, text in posted if name == "rows" and text.strip()), None)
    return Submission(fields, uploads, pasted)


def _with_preset(posted: FormFields) -> FormFields:
    """A button can send only one field. So its `preset` holds several, which replace the form's."""
    preset = parse_qsl(dict(posted).get("preset", "")[:5000], keep_blank_values=True)
    replaced = {"preset", *dict(preset)}
    return [pair for pair in posted if pair[0] not in replaced] + preset


def _sent_again(posted: FormFields) -> list[Upload]:
    texts = [text for name, text in posted if name == "list" and text.strip()]
    names = [text for name, text in posted if name == "name"][: len(texts)]
    uploads, room = [], MAX_BYTES
    for name, text in zip_longest(names, texts, fillvalue="The list"):
        uploads.append(Upload(name[:200], _unpacked(text, room)))
        room -= len(uploads[-1].content)
    return uploads


def _parts(content_type: str, body: bytes) -> tuple[FormFields, list[tuple[str, bytes]]]:
    media_type, details = parse_options_header(content_type)
    if media_type == URL_ENCODED.encode():
        return parse_qsl(body.decode(errors="replace"), max_num_fields=_MAX_FIELDS), []
    if media_type != b"multipart/form-data":
        raise ValueError
    fields: list[Any] = []
    chosen: list[Any] = []
    parser = FormParser(
        "multipart/form-data",
        fields.append,
        chosen.append,
        boundary=details.get(b"boundary"),
        config={"MAX_MEMORY_FILE_SIZE": MAX_POSTED_BYTES},  # Never spooled to disk.
    )
    parser.write(body)
    parser.finalize()
    # The parser passes over a part that is cut short, and so might drop an option.
    if len(fields) > _MAX_FIELDS or not body.rstrip().endswith(details[b"boundary"] + b"--"):
        raise ValueError
    return (
        [(_text(field.field_name), _text(field.value)) for field in fields],
        [(_text(file.file_name) or "The list", file.file_object.getvalue()) for file in chosen],
    )


def _text(raw: bytes | None) -> str:
    return (raw or b"").decode(errors="replace")


def packed(content: bytes) -> str:
    return base64.urlsafe_b64encode(zlib.compress(content, 3)).decode()


def _unpacked(text: str, room: int) -> bytes:
    inflater = zlib.decompressobj()
    try:
        content = inflater.decompress(base64.urlsafe_b64decode(text), room + 1)
    except (ValueError, zlib.error):
        raise InputError(_GARBLED) from None
    if len(content) > room:
        raise TooLarge
    if not inflater.eof:
        raise InputError(_GARBLED)
    return content
