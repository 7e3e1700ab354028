"""Any input gives a result or a ritu error, and a written frequency comes back exactly."""

import contextlib
import csv
import io

import polars as pl
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from ritu_core import RituError, links_from, read_links
from ritu_core._model.fields import FIELDS
from ritu_core._network.columns import LINK, ORIGINS, READ_ERRORS
from ritu_core._parsing.frequency import read_frequency, read_width

seeded = settings(derandomize=True, deadline=None, max_examples=150, database=None)
PIECES = [*'0179.,;|\t\n\r" -eEMx²\0', "14515", "000", "GHz", "28M0D7W", "nan", "Total", *FIELDS]
texts = st.lists(st.sampled_from(PIECES), max_size=30).map("".join) | st.text(max_size=20)


def assert_well_formed(links):
    assert len(links.rows) == len(links.row_numbers) == len(links._cells)
    assert all(len(row) == len(links.header) for row in links.rows)
    assert links._links.schema.items() <= LINK.items()
    assert (links._origins.schema, links._read_errors.schema) == (ORIGINS, READ_ERRORS)
    assert set(links._origins["link"]) == set(range(len(links._links)))
    frequency = links._links.select(pl.coalesce("^(tx_hz|channel_label)$")).to_series()
    with_frequency = links._origins.filter(frequency.gather(links._origins["link"]).is_not_null())
    failed = links._read_errors.filter(pl.col("kind") != "bad_cell")
    assert {*with_frequency["row"], *failed["row"]} == set(range(len(links.rows)))


@seeded
@given(texts)
def test_any_typed_text(text):
    with contextlib.suppress(RituError):
        assert 0 < read_frequency(text)[0] <= 3 * 10**12
    with contextlib.suppress(RituError):
        assert 0 <= read_width(text) <= 3 * 10**12


@seeded
@given(st.sampled_from([b"", b"tx,width,capacity\n"]), texts.map(str.encode) | st.binary())
def test_any_file(header, body):
    with contextlib.suppress(RituError):
        assert_well_formed(read_links(header + body))


values = st.none() | st.floats() | st.integers() | texts | st.lists(st.floats(), max_size=2)


@seeded
@given(st.lists(st.dictionaries(st.sampled_from(list(FIELDS)), values, max_size=4), max_size=3))
def test_any_records(records):
    with contextlib.suppress(RituError):
        assert_well_formed(links_from({"tx": 14515, **record} for record in records))


@seeded
@given(
    st.lists(st.integers(10**9, 10**11), min_size=1, max_size=5),
    st.sampled_from([("Hz", 0), ("kHz", 3), ("MHz", 6), ("GHz", 9)]),
    st.sampled_from(".,"),
    st.sampled_from(",;\t|"),
    st.text('ab ,;|"', max_size=6),
    st.booleans(),
)
def test_frequencies_come_back_exactly(frequencies, unit, mark, separator, site, unit_is_stated):
    name, places = unit
    # A bare 1 or 15 may be a count or a band's name, so it is refused on purpose.
    assume(name != "GHz" or all(hz % 10**9 for hz in frequencies))
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=separator)
    writer.writerow(["site", f"tx {name}" if unit_is_stated else "tx"])
    for hz in frequencies:
        whole, fraction = divmod(hz, 10**places)
        writer.writerow([site, f"{whole}{mark}{fraction:0{places}}".rstrip("0").rstrip(mark)])
    links = read_links(stream.getvalue().encode())
    assert links._links["tx_hz"].to_list() == frequencies
