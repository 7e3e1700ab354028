"""This module parses a plan file's bytes into TOML tables, and explains any syntax error."""

import re
import tomllib
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import Any

from ritu_core._errors import InputError, PlanError, quoted
from ritu_core._model.contribution import MAX_BYTES

# tomllib needs memory in the square of the length of a key like a.b.c.
_MAX_DOTS = 16
_LONG_KEY = r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\]|\\.)*+"|'[^']*+')[ \t]*+){%d}"""
_TOO_DEEP = "It is nested far deeper than any plan. Remove the surplus brackets or dots."

# The first pattern that the faulty line shows gives the hint.
_HINTS = (
    ("[“”„«»‘’]", 'Use straight quotes ("), as a plain-text editor types them.'),
    ("^```", "Remove it: the backticks are no part of the plan."),
    ("[\u2000-\u200f\u202f\ufeff]", "It holds an invisible character. Type it again."),
    (r"\\", "Put text that holds a backslash in single quotes."),
    (r"=\s*[+-]?\d+[, ]\d", "Write a number like 7592.5, and put a list in [ ] brackets."),
    (r"=\s*[\d.]+\s*[kMG]Hz", "Give the number alone, in MHz."),
    (r"=\s*(True|TRUE|False|FALSE|yes|no)\b", "Write true or false, in lower case."),
    (r"=\s*[^\s\"'\[{]", "Put text, formulas and ranges in quotes."),
)


def read_tables(path: Path, remarks: list[str]) -> dict[str, Any]:
    text = _decode(_content(path), remarks).replace("\r\n", "\n").replace("\r", "\n")
    # Text copied from a web page has no-break spaces.
    text = text.replace("\xa0", " ")
    lines = text.split("\n")
    for line in lines:
        if line.count(".") >= _MAX_DOTS and re.search(_LONG_KEY % _MAX_DOTS, line):
            raise PlanError(_TOO_DEEP)
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        raise PlanError(" ".join([_explained(str(error), lines), *remarks])) from None
    except RecursionError:
        raise PlanError(_TOO_DEEP) from None
    except (ValueError, ArithmeticError):
        raise PlanError("A number in it is too large. Write it in MHz, like 7592.5.") from None


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise PlanError(f"It cannot be read: {error.strerror}. Check the path.") from None
    if len(content) > MAX_BYTES:
        raise PlanError(
            f"It is larger than the {MAX_BYTES:,} bytes that a plan file may have. Divide it."
        )
    return content


def _decode(content: bytes, remarks: list[str]) -> str:
    if b"\0" not in content:
        with suppress(UnicodeDecodeError):
            return content.decode().lstrip("\ufeff").rstrip("\x1a")
    from ritu_core._parsing.decoding import decode

    guesses: list[str] = []
    try:
        text = decode(content, "It", None, guesses)
    except InputError:
        raise PlanError("It is no TOML text. Save the plan as plain text, in UTF-8.") from None
    if guesses:
        remarks.append(
            "It is not in UTF-8, so its accented letters were guessed; numbers are not affected. "
            "Save it as UTF-8."
        )
    return text


def _explained(complaint: str, lines: list[str]) -> str:
    place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)$", complaint)
    cause = complaint[: place.start() if place else None][:200]
    number = int(place[1]) if place and place[1] else len(lines)
    line = lines[number - 1].strip()
    if cause.startswith(("Cannot overwrite", "Cannot declare", "Duplicate", "Cannot mutate")):
        hint = "Give each key once, and start each arrangement with its own [[arrangement]]."
    else:
        hints = (hint for pattern, hint in _HINTS if re.search(pattern, line[:500]))
        hint = next(hints, "Check its quotes, commas and brackets, and those of the line before.")
    return f"Line {number}, {quoted(line)}, is not valid TOML ({cause}). {hint}"
