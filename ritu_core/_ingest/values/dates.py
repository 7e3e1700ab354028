"""This module parses dates. The whole column tells whether day or month comes first."""

import datetime
import re
from functools import partial

import polars as pl

from ritu_core._errors import quoted
from ritu_core._ingest.cells import is_missing
from ritu_core._ingest.values.column import Column, Values, parse_distinct
from ritu_core._parsing.quantity import Unreadable, tidy

_TIME = r"[T ]\d{1,2}:\d\d.*$"
_YEAR_FIRST = r"(\d{4})(?:[-./ ](\d\d?)(?:[-./ ](\d\d?))?|(\d\d)(\d\d))?"
_YEAR_LAST = r"(\d\d?)([-./]) ?(\d\d?)\2 ?(\d{4}|\d\d)"
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)
_YEARS = range(1930, 2200)
_FIRST_SHORT_YEAR = 1960


def read_dates(column: Column) -> Values:
    texts = column.texts
    if texts.str.contains(":", literal=True).any():
        texts = texts.str.replace(_TIME, "")
    distinct = texts.unique(maintain_order=True)
    found = [match for text in distinct if (match := re.fullmatch(_YEAR_LAST, text))]
    day_first = any(int(match[1]) > 12 or match[2] == "." for match in found)
    month_first = any(int(match[3]) > 12 for match in found)
    read = parse_distinct(texts, partial(_date, month_first and not day_first), pl.Date())
    ambiguous = [match[0] for match in found if int(match[1]) != int(match[3])]
    if ambiguous and day_first == month_first:
        remark = (
            f"In {quoted(column.label)}, the day was taken to come first in "
            f"{quoted(ambiguous[0])}. "
            "If it does not, write dates like 2031-01-31."
        )
        return read._replace(remarks=(remark,))
    return read


def _date(month_first: bool, text: str) -> datetime.date | None:
    text = tidy(text)
    if is_missing(text) or not text.strip("0-/."):
        return None
    try:
        date = datetime.date(*_year_month_day(text, month_first))
    except ValueError:
        date = None
    if date is None or date.year not in _YEARS:
        raise Unreadable("is not a date such as 2031-01-31")
    return date


def _year_month_day(text: str, month_first: bool) -> tuple[int, int, int]:
    if match := re.fullmatch(_YEAR_FIRST, text):
        return int(match[1]), int(match[2] or match[4] or 1), int(match[3] or match[5] or 1)
    if match := re.fullmatch(_YEAR_LAST, text):
        day, month = (match[3], match[1]) if month_first else (match[1], match[3])
        return _year(match[4]), int(month), int(day)
    if re.fullmatch(r"\d{5}", text):  # A spreadsheet's count of days.
        return (_SPREADSHEET_EPOCH + datetime.timedelta(int(text))).timetuple()[:3]
    (name,), (day, year) = re.findall(r"[a-z]{3,}", text.casefold()), re.findall(r"\d{1,4}", text)
    return _year(year), _MONTHS.index(name[:3]) + 1, int(day)


def _year(digits: str) -> int:
    if len(digits) > 2:
        return int(digits)
    return _FIRST_SHORT_YEAR + (int(digits) - _FIRST_SHORT_YEAR) % 100
