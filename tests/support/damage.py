"""Sound files of each format, and ways to damage them."""

import gzip
import io
import json
import re
import sqlite3
import zipfile
from contextlib import closing

import made_up_registers as made_up
from ritu_core import InputError, read_links
from sheets import archive, workbook
from workbooks import ERROR, ods, xls

PIECES = [
    *(bytes([byte]) for byte in b'\0\r\n"|,;:-\xff <>'),
    *(b"", b"nan", b"inf", b"-1", b"1e999", b"9" * 30, b"4294967296", b"0", b"1048576", b"x" * 999),
    *(b"\xef\xbb\xbf", b"ritu_row", b"ritu_fault", b"^.*$", b"*", b"site", b"tx", b"T", b"R"),
]
ROWS = [["site", "tx", "rx"], ["Oak", 14515, 14935], ["Elm", "=1+1", ERROR]]


def _database():
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.executescript(
            "PRAGMA page_size = 512; CREATE TABLE links (site, tx, rx);"
            "INSERT INTO links VALUES ('Oak', 14515, 14935.5), (x'00', NULL, 'n/a');"
        )
        return connection.serialize()


def samples():
    text = made_up.as_csv(ROWS)
    return {
        "text": text,
        "utf-16": text.decode().encode("utf-16"),
        "json": json.dumps([dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]]).encode(),
        "gzip": gzip.compress(text, mtime=0),
        "zip": archive({"links.csv": text}),
        "sqlite": _database(),
        "uls": archive(made_up.Uls().files()),
        "uke": made_up.with_header(made_up.uke_rows()),
        "wtr": made_up.with_header(made_up.wtr_rows()),
        "tafl": made_up.tafl(made_up.tafl_rows()),
        "rrl": archive(made_up.rrl_files(made_up.rrl_rows())),
        "anatel": made_up.anatel(made_up.anatel_rows()),
        "xlsx": workbook({"A": ROWS}, ["A2:A3"]),
        "xls": xls(ROWS),
        "ods": ods(ROWS),
    }


def damaged(content, random):
    """Mostly within a zip, since damage to its outside seldom gets past the checksums."""
    if content.startswith(b"PK") and random.random() < 0.8:
        with zipfile.ZipFile(io.BytesIO(content)) as packed:
            parts = {name: packed.read(name) for name in packed.namelist()}
        name = random.choice([n for n in parts if not re.search("theme|docProps|styles", n)])
        return archive(parts | {name: damaged(parts[name], random)})
    for _ in range(random.randint(1, 3)):
        content = _changed(content, random)
    return content


def _changed(content, random):
    start = random.randint(0, len(content))
    end, piece = start + random.randint(0, 2), random.choice(PIECES)
    words = list(re.finditer(rb"[\w.]+", content))
    lines = content.splitlines(keepends=True)
    match random.randrange(8):
        case 0:
            return content[:start]
        case 1:
            return b"".join(random.choices(lines, k=len(lines)))
        case 2:
            end, piece = start + 1, random.randbytes(1)
        case 3 | 4 if words:
            start, end = random.choice(words).span()
        case 5 if words:
            return content.replace(random.choice(words)[0], piece)
    return content[:start] + piece + content[end:]


def fault_in(content, random, use=read_links):
    """What went wrong with a damaged copy, if it was neither read nor refused for its own fault."""
    try:
        use(damaged(content, random))
    except InputError as error:
        return str(error) if re.match(r"The reader \S+ failed", str(error)) else None
    return None
