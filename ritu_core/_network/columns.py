"""This module defines the typed columns of a network's frames, and helpers for such frames.

A column that no link gives is left out of its frame.
"""

from collections.abc import Iterable

import polars as pl

from ritu_core._model.fields import ALL_FIELDS

Schema = dict[str, pl.DataType]

NUMBER = pl.UInt32()  # Of a row, link, site or hop: its position in its frame.
_WORTH_STREAMING = 50_000  # Rows. That engine uses all cores, but takes longer to start.
DTYPES: Schema = {
    "text": pl.String(),
    "integer": pl.Int64(),
    "integers": pl.List(pl.Int64),
    "float": pl.Float64(),
    "boolean": pl.Boolean(),
    "date": pl.Date(),
    "configuration": pl.Struct({"links": pl.Int64, "both_polarizations": pl.Boolean}),
}

_OF_FIELDS = {field.column: field for field in ALL_FIELDS if field.column}
#: What belongs to one end. The other end's is in the twin whose name starts with far_.
END_COLUMNS: Schema = {
    **{
        column: DTYPES[field.kind.dtype]
        for column, field in _OF_FIELDS.items()
        if field.per_end and not column.startswith("far_")
    },
    "precision_m": pl.Float64(),  # What the last digit of the coordinates is worth.
}
#: A link as it is listed. tx_hz is null if the link has no frequency yet, or is unreadable.
LINK: Schema = {
    **{column: DTYPES[field.kind.dtype] for column, field in _OF_FIELDS.items()},
    **END_COLUMNS,
    **{f"far_{name}": dtype for name, dtype in END_COLUMNS.items()},
    "precision_hz": pl.Int64(),  # What the last digit of its column of frequencies is worth.
    "directed": pl.Boolean(),  # False where the list does not tell which end transmits tx_hz.
    "duplex_hz": pl.Int64(),  # Given in place of rx_hz, without a sign.
}

#: Which rows gave which links. `carrier` tells a row's links apart, and is null if it has one.
ORIGINS: Schema = {"row": NUMBER, "link": NUMBER, "carrier": pl.String()}

#: What could not be read. `kind` is "unreadable" or "no_frequency", which give the row the status
#: unreadable, or "bad_cell", which costs one value. `link` is null if the whole row is meant.
#: The message continues "Row 7, ".
READ_ERRORS: Schema = {"row": NUMBER, "link": NUMBER, "kind": pl.String(), "message": pl.String()}


def twin(column: str) -> str:
    """The name of the column that would hold the same for the other end."""
    frequencies = {"tx_hz": "rx_hz", "rx_hz": "tx_hz"}
    if column.startswith("far_"):
        return column.removeprefix("far_")
    return frequencies.get(column, f"far_{column}")


def with_blanks(links: pl.DataFrame, *names: str) -> pl.DataFrame:
    """Adds a column of nulls for each of these columns of `LINK` that the frame lacks."""
    absent = [name for name in names if name not in links]
    if not absent:
        return links
    return links.with_columns(pl.lit(None, LINK[name]).alias(name) for name in absent)


def with_ends_swapped(links: pl.DataFrame, where: pl.Expr) -> pl.DataFrame:
    """Swaps each of `END_COLUMNS` with its twin in some rows. The frequencies stay as they are."""
    near = [name for name in END_COLUMNS if name in links or twin(name) in links]
    names = [*near, *map(twin, near)]
    return with_blanks(links, *names).with_columns(
        pl.when(where).then(twin(name)).otherwise(name).alias(name) for name in names
    )


def both_ends(links: pl.DataFrame, columns: Iterable[str]) -> pl.DataFrame:
    """link_no, these columns and `far`: all links as listed, and then all from their far end."""
    present, wanted = set(links.columns), dict.fromkeys(["link_no", *columns])
    near = [links[name] for name in wanted]
    far = [
        links[twin(name)].alias(name) if twin(name) in present else links[name] for name in wanted
    ]
    flags = (pl.Series("far", [flag]).new_from_index(0, len(links)) for flag in (False, True))
    return pl.DataFrame([*near, next(flags)]).vstack(pl.DataFrame([*far, next(flags)]))


def concat_as(
    frames: Iterable[pl.DataFrame], schema: Schema, *, rechunk: bool = True
) -> pl.DataFrame:
    """The frames as one, with just the columns of the schema. One that a frame lacks is null.

    Without `rechunk` nothing is copied, but a later join or gather copies the texts that it takes.
    """

    def column(frame: pl.DataFrame, name: str, dtype: pl.DataType) -> pl.Series:
        if name not in frame:
            return pl.Series(name, [], dtype).clear(len(frame))
        series = frame[name]
        return series if series.dtype == dtype else series.cast(dtype)

    shaped = [
        pl.DataFrame([column(frame, name, dtype) for name, dtype in schema.items()])
        for frame in frames
        if len(frame)
    ]
    return pl.concat(shaped, rechunk=rechunk) if shaped else pl.DataFrame(schema=schema)


def evaluated(frame: pl.DataFrame, expression: pl.Expr) -> pl.Series:
    """The values of one expression. A long frame is divided among all cores."""
    if len(frame) < _WORTH_STREAMING:
        return frame.select(expression).to_series()
    return frame.lazy().select(expression).collect(engine="streaming").to_series()


def first_equal_row(frame: pl.DataFrame) -> pl.Series:
    """For each row, the position of the first row that is equal to it."""
    return evaluated(frame.with_row_index("position"), pl.col("position").min().over(frame.columns))


def dense_numbers(key: pl.Expr) -> pl.Expr:
    """Numbers equal keys alike, from 0 and in the order of the keys. A null key stays null."""
    return (key.rank("dense") - 1).cast(NUMBER)


def once_per_distinct(frame: pl.DataFrame, text: pl.Expr) -> pl.Series:
    """Evaluates an expression once for each distinct input, so that equal rows share one string."""
    inputs = frame.select(dict.fromkeys(text.meta.root_names()).keys())
    first = first_equal_row(inputs)
    firsts = first.unique().sort()
    texts = inputs[firsts].select(text).to_series().rechunk()
    return texts.gather(firsts.search_sorted(first))
