"""This module cleans the names of links, sites, antennas and operators."""

import polars as pl

from ritu_core._ingest.cells import MISSING_NAMES
from ritu_core._ingest.values.column import Values, any_matches, has_character, nulls

_INVISIBLE = "[\0\u200b\ufeff]"
_ODD_SPACE = r"[\s&&[^ ]]"
_DITTO = r"""(?i)^[- ]*(?:["”„〃]+|''|,,|//|ditto|idem|dto\.?|-do-)[- ]*$"""
_ERROR = r"^#[\p{Lu}/0¡¿]+[!?]$"  # As #REF! and #NAME?, in any language.


def clean_names(*columns: pl.Series, zero_may_be_missing: bool = False) -> list[pl.Series]:
    """Returns trimmed texts, null where missing. 0 is missing unless most names are numbers."""
    names = [_cleaned(column) for column in columns]
    if zero_may_be_missing and any((column == "0").any() for column in names):
        others = pl.concat(names).drop_nulls().unique()
        others = others.filter(others != "0")
        if 2 * others.str.contains(r"^\d+$").sum() <= len(others):
            return [column.replace("0", None) for column in names]
    return names


def resolve_dittos(names: pl.Series) -> Values:
    """A ditto mark stands for the name above it, and a spreadsheet's error is no name."""
    if not any_matches(names, f"{_DITTO}|{_ERROR}"):
        return Values(names, nulls(len(names)))
    is_ditto = names.str.contains(_DITTO).fill_null(False)
    above = names.fill_null("").set(is_ditto, None).forward_fill()
    names = above.replace("", None)
    is_error = names.str.contains(_ERROR).fill_null(False)
    reasons = nulls(len(names)).set(is_error, "is a spreadsheet's error")
    return Values(names.set(is_error, None), reasons)


def _cleaned(texts: pl.Series) -> pl.Series:
    if has_character(texts, f"[{_INVISIBLE}{_ODD_SPACE}]"):
        texts = texts.str.replace_all(_INVISIBLE, "").str.replace_all(r"\s+", " ").str.strip_chars()
    missing = texts.is_in(list(MISSING_NAMES))
    return texts.set(missing, None) if missing.any() else texts
