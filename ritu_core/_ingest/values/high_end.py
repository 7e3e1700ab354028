"""A column that says which end of a hop transmits the higher frequency."""

import polars as pl

from ritu_core._ingest.column_detection.headings import says
from ritu_core._ingest.column_detection.vocabulary import folded, meanings
from ritu_core._ingest.values import words
from ritu_core._ingest.values.column import Column, Values, each_distinct, nulls


def read_high_end(
    column: Column, first_end: int, site: pl.Series | None, far_site: pl.Series | None
) -> Values:
    """Whether the near end does. A cell says High or Low, or yes or no, or names an end."""
    heading = column.heading
    of_far_end = _is_of_far_end(heading, first_end)
    asks_for_low = says(heading, "low") and not says(heading, "high")

    def sends_high(text: str) -> bool | None:
        if half := meanings("half").get(folded(text)):
            return (half == "high") != of_far_end
        if says(heading, "near", "far", "tx") and folded(text) in meanings("answer"):
            return (words.answer(text) != asks_for_low) != of_far_end
        is_far = words.is_far_end(first_end, text)
        return None if is_far is None else is_far == asks_for_low

    read = each_distinct(column.texts, sends_high, pl.Boolean())
    values = read.values
    for names, is_far in ((site, False), (far_site, True)):
        if names is not None:
            is_named = names.str.to_lowercase() == column.texts.str.to_lowercase()
            values = values.set(is_named.fill_null(False), is_far == asks_for_low)
    is_bad = read.reasons.is_not_null() & values.is_null()
    return Values(values, nulls(len(values)).set(is_bad, "is not High, Low or one of the two ends"))


def _is_of_far_end(heading: str, first_end: int) -> bool:
    """As are 'Site B Hi/Lo' and 'Rx band'."""
    receives = says(heading, "rx") and not says(heading, "tx")
    if says(heading, "near", "far"):
        return (says(heading, "far") and not says(heading, "near")) != receives
    return (str(first_end + 1) in heading) != receives
