"""Lists within zips, gzip files and SQLite databases, and the limits on unpacking them."""

import gzip
import io
import sqlite3
import struct
import tarfile
import zipfile
from contextlib import closing

import pytest

from made_up_registers import Uls, with_header, wtr_rows
from read_lists import mhz, values
from ritu_core import AmbiguousInput, InputError, check, read_links
from ritu_core._ingest import limits
from sheets import archive, found_in, sheet_of

LIST = b"site,tx\nOak,14515\n"
ROWS = [("Oak", "14515")]


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(LIST),
        archive({"links.csv": LIST}),
        archive({"a/": "", "a/links.txt": LIST, "__MACOSX/a/._links.txt": "x", ".DS_Store": "x"}),
        archive({"README.txt": "About", "terms.pdf": "%PDF-", "links": LIST}, zipfile.ZIP_STORED),
    ],
    ids=["gzip", "zip", "litter", "readme"],
)
def test_an_archive_with_one_list(content):
    assert sheet_of(content).cells.rows() == ROWS


def test_a_zip_with_two_lists_is_asked_about():
    content = archive({"north.csv": LIST, "old/south.csv": b"tx\n14543"})
    for table in (None, "west.csv"):
        with pytest.raises(AmbiguousInput, match="--table") as caught:
            sheet_of(content, table=table)
        assert caught.value.option == "table"
        assert [value for value, _ in caught.value.choices] == ["north.csv", "old/south.csv"]
    assert sheet_of(content, table="South.csv").cells.rows() == [("14543",)]


def with_password_flag(content):
    at = content.index(b"PK\x01\x02") + 8
    return content[:at] + b"\x01" + content[at + 1 :]


def tar(content):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w:gz") as packed:
        part = tarfile.TarInfo("links.csv")
        part.size = len(content)
        packed.addfile(part, io.BytesIO(content))
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (archive({}), "holds no file"),
        (archive({"links.csv": LIST})[:-30], "cut short"),
        (archive({"links.csv": LIST}, zipfile.ZIP_STORED).replace(b"14515", b"14516"), "damaged"),
        (gzip.compress(LIST)[:-9], "cut short"),
        (with_password_flag(archive({"links.csv": LIST})), "password"),
        (archive({"links.csv": LIST}, zipfile.ZIP_BZIP2), "Unpack it first"),
        (archive({"inner.zip": archive({"links.csv": LIST})}), "within an archive"),
        (gzip.compress(gzip.compress(LIST)), "Unpack it first"),
        (tar(LIST), "tar archive"),
        (archive({"[Content_Types].xml": "", "word/document.xml": ""}), "not a workbook"),
        (b"CDF\x01" + bytes(60), "NetCDF.*CSV"),
        (b"\x89HDF\r\n\x1a\n" + bytes(60), "HDF5.*CSV"),
        (archive({"prism.mdb": b"\0\1\0\0Standard Jet DB\0" + bytes(60)}), "Access.*mdb-export"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_opened_is_named(content, said):
    with pytest.raises(InputError, match=f"^upload.*{said}"):
        sheet_of(content)


@pytest.mark.parametrize("pack", [gzip.compress, lambda text: archive({"links.csv": text})])
def test_a_bomb_is_refused(pack, monkeypatch):
    monkeypatch.setattr(limits, "ALWAYS_UNPACKED_BYTES", limits.MIB)
    with pytest.raises(InputError, match="1 MiB when unpacked"):
        sheet_of(pack(b"tx\n" + b"14515\n" * 400_000))


def test_a_zip_that_understates_its_size_gives_no_more():
    content = archive({"links.csv": b"tx\n" + b"14515\n" * 400_000})
    at = content.index(b"PK\x01\x02") + 24
    with pytest.raises(InputError, match="damaged"):
        sheet_of(content[:at] + struct.pack("<I", 9) + content[at + 4 :])


@pytest.fixture
def database(tmp_path):
    def make(script):
        path = tmp_path / "my links?.db"
        with closing(sqlite3.connect(path)) as connection:
            connection.executescript(script)
        return path

    return make


HOPS = """
CREATE TABLE "my ""hops" (site, tx REAL, rx);
INSERT INTO "my ""hops" VALUES ('Oak', 14515, NULL);
"""


def test_the_only_table_with_links_is_taken_and_said(database):
    path = database("PRAGMA journal_mode = WAL; CREATE TABLE people (name);" + HOPS)
    before = path.read_bytes()
    for source in (path, before, gzip.compress(before)):
        (found,) = found_in(source)
        assert found.sheet.header == ("site", "tx", "rx")
        assert found.sheet.cells.rows() == [("Oak", "14515", "")]
        assert "--table" in found.remarks[0]
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])


def test_what_an_open_database_has_only_in_its_log_is_read(database):
    path = database("PRAGMA journal_mode = WAL;" + HOPS)
    with closing(sqlite3.connect(path)) as other:
        other.executescript("""INSERT INTO "my ""hops" VALUES ('Elm', 14543, NULL)""")
        assert sheet_of(path).cells.height == 2


def test_two_tables_with_links_are_asked_about(database):
    path = database(HOPS + "CREATE TABLE old (tx); CREATE VIEW one AS SELECT 14543 AS tx;")
    with pytest.raises(AmbiguousInput, match="--table") as caught:
        sheet_of(path)
    assert [value for value, _ in caught.value.choices] == ['my "hops', "old"]
    assert sheet_of(path, table="ONE").cells.rows() == [("14543",)]


@pytest.mark.parametrize(
    ("query", "said"), [("i AS tx FROM n", "1,000 rows"), ("max(i) AS tx FROM n", "taken over")]
)
def test_a_view_without_end(database, monkeypatch, query, said):
    monkeypatch.setattr(limits, "MAX_ROWS", 1000)
    monkeypatch.setattr(limits, "MAX_DATABASE_SECONDS", 0 if said == "taken over" else 60)
    endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)"
    with pytest.raises(InputError, match=said):
        sheet_of(database(f"CREATE VIEW links AS {endless} SELECT {query}"))


def test_a_damaged_database(database):
    with pytest.raises(InputError, match="SQLite database that cannot be read"):
        sheet_of(database(HOPS).read_bytes()[:200])


def test_several_files_keep_their_names_and_each_is_read_once(tmp_path):
    north, south = tmp_path / "north.csv", tmp_path / "south.csv"
    north.write_bytes(LIST)
    south.write_bytes(gzip.compress(b"tx;site\n14543;Elm"))
    found = found_in(north, south, north)
    assert [each.source for each in found] == [str(north), str(south)]
    assert [each.sheet.header for each in found] == [("site", "tx"), ("tx", "site")]


def test_files_of_different_kinds_make_one_network(ritu, database, tmp_path):
    db = database("CREATE TABLE t (site, tx, rx); INSERT INTO t VALUES ('Hub', 14963, 14543);")
    (packed := tmp_path / "north.zip").write_bytes(
        archive({"a.csv": "site,tx,rx\nHub,14515,14935"})
    )
    (tmp_path / "again.zip").symlink_to(packed)
    rows = ritu("check", packed, db, tmp_path / "again.zip", "--format", "csv").rows
    assert [row["source"] for row in rows] == [f"{packed}, a.csv", str(db)]
    assert all("high-low" in str(row) for row in rows)


def test_a_folder_is_read_only_if_it_is_clear_which_list_is_meant(tmp_path):
    (tmp_path / "north.csv").write_bytes(LIST)
    assert sheet_of(tmp_path).cells.rows() == ROWS
    (tmp_path / "south.csv").write_bytes(b"tx\n14543")
    assert sheet_of(tmp_path, table="north.csv").cells.rows() == ROWS
    with pytest.raises(InputError, match="Name the file"):
        sheet_of(tmp_path)


def test_too_many_packed_files(monkeypatch):
    monkeypatch.setattr(limits, "MAX_PACKED_FILES", 2)
    with pytest.raises(InputError, match="more than 2 files"):
        sheet_of(archive(dict.fromkeys("abc", LIST)))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("form", ["[{},\n{}]", "{}\r\n{}\r\n"])
def test_json_with_an_object_for_each_row(form, encoding):
    rows = '{"site": "Łąka", "tx": [14515, 14543], "log": [{}]}', '{"tx": 7.5, "rx": null}'
    (found,) = found_in(form.format(*rows).encode(encoding))
    assert found.sheet.header == ("site", "tx", "rx")
    assert found.sheet.cells.rows() == [("Łąka", "14515/14543", ""), ("", "7.5", "")]
    assert "'log'" in found.remarks[0]


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json", "db"])
def test_a_report_can_be_read_again(suffix, catalog, tmp_path):
    for content in (with_header(wtr_rows()), archive(Uls().files())):
        links = read_links(content)
        check(links, catalog).save(tmp_path / f"report.{suffix}")
        again = read_links(tmp_path.glob("report.*"))
        assert (mhz(again), values(again, "far_site")) == (
            [10735, 11225],
            ["Elm Ridge", "Oak Hill"],
        )
