import gzip
import io
import random

import polars as pl
import pytest

from ritu_core import InputError, read_links
from ritu_core._ingest import limits


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \r\n,,\r\n", "is empty"),
        (random.Random(1).randbytes(2000), "neither text nor a workbook"),
        (b"%PDF-1.7", "PDF"),
        (gzip.compress(b"tx\n14515")[:-9], "cut short"),
        (b"<html><table><tr><td>tx", "web page"),
        (b'[{"tx": 14515}', "damaged JSON"),
        (b'[{"tx": 14515}, 7]', "JSON, but not a list"),
        (b'{"type": "FeatureCollection", "features": [{"tx": 14515}]}', "JSON, but not a list"),
        ("tx\n14515".encode("utf-16")[:-1], "utf-16"),
        (b"tx,note\n14515," + b"x" * 40_000, "a cell of more than"),
        (b'tx,note\n14515,"' + b"x" * 200_000 + b'"', "a cell of more than"),
        (b"tx" + b",x" * 2000 + b"\n14515", "1,000 columns"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_cause_is_named(content, said):
    with pytest.raises(InputError, match=f"^upload .*{said}"):
        read_links(content, name="upload")


def test_paths_that_are_no_file(tmp_path):
    with pytest.raises(InputError, match="does not exist"):
        read_links(str(tmp_path / "links.csv"))
    with pytest.raises(InputError, match="is a folder"):
        read_links(tmp_path)


@pytest.mark.parametrize("source", [None, [{"tx": 14515}], pl.DataFrame({"tx": [14515]})])
def test_what_is_no_file(source):
    with pytest.raises(InputError, match="paths, bytes or binary streams"):
        read_links(source)


def test_a_stream_open_as_text():
    with pytest.raises(InputError, match="'rb'"):
        read_links(io.StringIO("tx\n14515"))


def test_a_stream_without_end(monkeypatch):
    class Endless:
        def read(self, size):
            return b"1" * size

    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 2 * limits.MIB)
    with pytest.raises(InputError, match="more than 2 MiB"):
        read_links(Endless())


@pytest.mark.parametrize(("limit", "said"), [("MAX_ROWS", "20 rows"), ("MAX_CELLS", "20 cells")])
def test_too_many(monkeypatch, limit, said):
    monkeypatch.setattr(limits, limit, 20)
    assert len(read_links(b"site,tx\n" + b"A,14515\n" * 9).rows) == 9
    with pytest.raises(InputError, match=said):
        read_links(b"site,tx\n" + b"A,14515\n" * 21)
