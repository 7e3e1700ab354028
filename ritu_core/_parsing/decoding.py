"""This module detects a text file's encoding, and decodes its bytes."""

import codecs
import re

from ritu_core._errors import AmbiguousInput, InputError, quoted
from ritu_core._hints import Hint, Option, Remark
from ritu_core._parsing.code_pages import guess_code_page

SAVE_AGAIN = "Save the list as CSV, XLSX, XLS or ODS."

# UTF-32 first, as its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CHOICES = (
    ("utf-8", "Unicode (UTF-8)"),
    ("utf-16", "Unicode (UTF-16)"),
    ("cp1252", "Western European (Windows)"),
    ("cp1250", "Central European (Windows)"),
    ("cp1251", "Cyrillic (Windows)"),
)
_SAMPLE = 100_000


def decode(content: bytes, name: str, encoding: str | None, remarks: list[str]) -> str:
    return as_utf8(content, name, encoding, remarks).decode()


def as_utf8(content: bytes, name: str, encoding: str | None, remarks: list[str]) -> bytes:
    """The text in UTF-8. Most files are so already, and a large one is then not copied."""
    text = _recoded(content, name, encoding, remarks).rstrip(b"\0\x1a")
    while text.startswith(codecs.BOM_UTF8):
        text = text.removeprefix(codecs.BOM_UTF8)
    head = text[:_SAMPLE].decode(errors="ignore")
    controls = len(re.findall("[\0-\x08\x0e-\x1a]", head))
    if controls > 2 and controls > len(head) / 100:
        hint = "Check the encoding that you named." if encoding else SAVE_AGAIN
        raise InputError(f"{name} is neither text nor a workbook. {hint}")
    if re.match(r"\s*<(\?xml|!doctype|html|table|meta|head|body)", head, re.IGNORECASE):
        raise InputError(f"{name} is a web page or XML, whatever its name says. {SAVE_AGAIN}")
    if re.match(r'\s*(\[\s*)?\{\s*"', head):
        raise InputError(f"{name} is JSON. {SAVE_AGAIN}")
    return text


def marked_encoding(content: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of UTF-16."""
    for mark, marked in _MARKS.items():
        if content.startswith(mark):
            return marked
    head = content[:2000]
    for unmarked, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > max(len(high_bytes) / 3, head.count(0) * 0.9):
            return unmarked
    return None


def _recoded(content: bytes, name: str, encoding: str | None, remarks: list[str]) -> bytes:
    encoding = marked_encoding(content) if encoding is None else encoding
    if encoding in (None, "utf-8") and _is_utf8(content):
        return content
    if encoding is not None:
        return _decode_as(content, name, encoding).encode(errors="replace")
    guess = guess_code_page(content)
    cause = f"The text is not all valid UTF-8, and was read as {guess}."
    remarks.append(Remark(cause, Hint("If names look wrong, give {}.", Option("encoding"))))
    return content.decode(guess, "replace").encode()


def _is_utf8(content: bytes) -> bool:
    if content.isascii():
        return True
    parts = (content[at : at + _SAMPLE] for at in range(0, len(content), _SAMPLE))
    try:
        for _ in codecs.iterdecode(parts, "utf-8"):
            pass
    except UnicodeDecodeError:
        return False
    return True


def _decode_as(content: bytes, name: str, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeError:
        raise AmbiguousInput(
            f"{name} is not whole, valid {encoding} text.",
            "encoding",
            choices=_CHOICES,
            hint=Hint("Name its encoding with {}, such as cp1252.", Option("encoding")),
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"{quoted(encoding)} is not an encoding. Try utf-8, cp1252 or cp1251."
        ) from None
