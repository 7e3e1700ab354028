"""The least that an export can cost: sqlite-utils imported, and ready rows inserted."""

import marshal
import sqlite3
from pathlib import Path

import sqlite_utils  # noqa: F401

Path("bare.db").unlink(missing_ok=True)
with sqlite3.connect("bare.db") as connection:
    for name, rows in marshal.loads(Path("rows").read_bytes()).items():
        columns = [f"c{position}" for position in range(len(rows[0]))]
        connection.execute(f"CREATE TABLE {name} ({', '.join(columns)})")
        connection.executemany(f"INSERT INTO {name} VALUES ({', '.join('?' * len(columns))})", rows)
