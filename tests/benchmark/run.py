"""Times whole processes side by side: python tests/benchmark/run.py [PART]..."""

import argparse
import compileall
import os
import platform
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from lists import SHAPES, write_list

PYTHON = sys.executable
RITU = str(Path(PYTHON).with_name("ritu"))
EXAMPLES = Path(__file__).resolve().parents[2] / "docs" / "examples"
PEERS = ("pandas", "numpy", "Polars")
PRACTICE = ("high-low", "own-receiver", "*overlap", "same-channel", "ends-disagree", "band-edge")
COPY = (
    "import csv, sys; csv.writer(sys.stdout).writerows(csv.reader(open(sys.argv[1], newline='')))"
)
WITH_A_RULE = """
import sys
from ritu_core import Rule, check, hookimpl, load_catalog, read_links

class Plugin:
    @hookimpl
    def ritu_rules(self):
        odd = lambda link: "It ends in 007." if link.facts["licence"].endswith("007") else None
        rule = Rule(id="odd", summary="Odd", severity="note", needs="licence", check=odd)
        return [rule] * int(sys.argv[1])

catalog = load_catalog(plugins=[Plugin()])
check(read_links("own.csv", catalog=catalog), catalog).write_csv(sys.stdout)
"""
# sqlite-utils imports pandas if it finds it, and ritu's users do not have it.
NO_PANDAS = "import sys; sys.modules.update(pandas=None, numpy=None)\n"


class Cost(NamedTuple):
    seconds: float
    mebibytes: float


def measure(commands, runs):
    """The best of several runs of each command, taken in turns so that noise hits all alike."""
    costs = [[] for _ in commands]
    for _ in range(runs):
        for command, found in zip(commands, costs, strict=True):
            found.append(_run(command))
    return [Cost(*map(min, zip(*found, strict=True))) for found in costs]


def _run(command):
    with open("out", "wb") as out, open("err", "wb") as err:  # noqa: PTH123
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=out, stderr=err)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1) or b"Traceback" in Path("err").read_bytes():
        sys.exit(f"{command} failed:\n{Path('err').read_text()}")
    return Cost(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def table(*headings):
    print()
    row(*headings)
    row(*["---"] * len(headings))


def check_command(rows, shape):
    path = Path(f"{shape}-{rows}.csv")
    if not path.exists():
        write_list(path, rows, shape)
    return [RITU, "check", str(path), "--format", "csv"]


def _export_channels():
    command = [RITU, "export", "channels.csv", "--plan", "ITU-R"]
    subprocess.run(command, check=True, capture_output=True)


def against_peers(sizes, runs):
    _export_channels()
    peers = [str(Path(__file__).with_name(f"peer_{name.lower()}.py")) for name in PEERS]
    table("Rows", "ritu", *PEERS, "csv copy", *(f"Against {name}" for name in PEERS))
    for rows in (max(sizes) * 2 // 5, max(sizes)):
        ours = check_command(rows, "typical")
        others = [[PYTHON, peer, ours[2], "channels.csv"] for peer in peers]
        commands = [ours, *others, [PYTHON, "-c", COPY, ours[2]]]
        ritu, *theirs, floor = measure(commands, 2 * runs)
        shown = (f"{cost.seconds:.2f} s, {cost.mebibytes:.0f} MiB" for cost in (ritu, *theirs))
        ratios = (f"{ritu.seconds / cost.seconds:.2f}" for cost in theirs)
        row(f"{rows:,}", *shown, f"{floor.seconds:.2f} s", *ratios)


def without_rules(sizes, runs):
    """What is left of a check when rules are waived, which bounds what quicker rules can save."""
    _export_channels()
    peer = str(Path(__file__).with_name("peer_polars.py"))
    waivers = ([], [f"--ignore={rule}" for rule in PRACTICE], ["--ignore=*"])
    table("Rows", "All rules", "Without those of practice", "No rule", "Polars")
    for rows in (max(sizes) * 2 // 5, max(sizes)):
        ours = check_command(rows, "typical")
        commands = [*([*ours, *some] for some in waivers), [PYTHON, peer, ours[2], "channels.csv"]]
        *costs, polars = (cost.seconds for cost in measure(commands, 4 * runs))
        shown = (f"{seconds:.2f} s, {seconds / polars:.1f} times" for seconds in costs)
        row(f"{rows:,}", *shown, f"{polars:.2f} s")


def own_column(sizes, runs):
    """A plugin's rule that needs a column which differs in every row."""
    lines = Path(check_command(sizes[0], "typical")[2]).read_text().splitlines()
    cells = ["licence", *range(len(lines) - 1)]
    Path("own.csv").write_text("".join(f"{a},{b}\n" for a, b in zip(lines, cells, strict=True)))
    commands = [[PYTHON, "-c", WITH_A_RULE, rules] for rules in ("0", "1")]
    without, with_rule = measure(commands, 2 * runs)
    table("Rows", "Without the rule", "With it")
    row(f"{sizes[0]:,}", f"{without.seconds:.2f} s", f"{with_rule.seconds:.2f} s")


def scaling(sizes, runs):
    table("List", *(f"{rows:,} rows" for rows in sizes), "Ratio of times")
    for shape in SHAPES:
        costs = measure([check_command(rows, shape) for rows in sizes], runs)
        shown = (f"{cost.seconds:.2f} s, {cost.mebibytes:.0f} MiB" for cost in costs)
        row(shape, *shown, f"{costs[1].seconds / costs[0].seconds:.1f}")


def compare(job, ours, reference, runs):
    ritu, other = measure([ours, reference], 7 * runs)
    table("Job", "ritu", "Reference", "Ratio")
    shown = (f"{1000 * cost.seconds:.0f} ms" for cost in (ritu, other))
    row(job, *shown, f"{ritu.seconds / other.seconds:.2f}")


def cold_start(sizes, runs):
    imports = "import attrs, pluggy, click, importlib.metadata"
    compare("`ritu lookup 14515`", [RITU, "lookup", "14515"], [PYTHON, "-c", imports], runs)


def small_jobs(sizes, runs):
    check = [RITU, "check", str(EXAMPLES / "region.csv")]
    imports = [PYTHON, "-c", "import polars, numpy, attrs, pluggy, click"]
    compare("`ritu check region.csv`", check, imports, runs)
    suggest = [RITU, "suggest", str(EXAMPLES / "network.csv"), "--from", "X", "--to", "Y"]
    for band, width in (("38GHz", "28"), ("15GHz", "28"), ("15GHz", "3.5")):
        command = [*suggest, "--count", "40", "--band", band, "--width", width]
        compare(f"`ritu suggest --count 40`, {width} MHz at {band}", command, check, runs)


def export(sizes, runs):
    import marshal

    subprocess.run([RITU, "export", "rows.db"], check=True, capture_output=True)
    with closing(sqlite3.connect("rows.db")) as connection:
        names = "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'"
        tables = {
            name: connection.execute(f"SELECT * FROM {name}").fetchall()
            for (name,) in connection.execute(names).fetchall()
        }
    Path("rows").write_bytes(marshal.dumps(tables))
    ours = NO_PANDAS + "from ritu_core._cli.main import main; main()"
    reference = NO_PANDAS + Path(__file__).with_name("peer_insert.py").read_text()
    job = f"`ritu export ritu.db`, {sum(map(len, tables.values())):,} rows"
    compare(job, [PYTHON, "-c", ours, "export", "ritu.db"], [PYTHON, "-c", reference], runs)


PARTS = {
    "check": against_peers,
    "waived": without_rules,
    "scaling": scaling,
    "rule": own_column,
    "start": cold_start,
    "small": small_jobs,
    "export": export,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--rows", type=int, default=500_000, help="the larger size")
    parser.add_argument("--runs", type=int, default=3)
    given = parser.parse_args()
    if unknown := set(given.parts) - set(PARTS):
        parser.error(f"no part called {unknown.pop()}")
    if find_spec("pandas") is None and "check" in (given.parts or PARTS):
        parser.error("pandas is missing: pip install '.[benchmark]'")
    # An installed package has its bytecode; a checkout may not.
    for package in ("ritu_core", "ritu_plugins", "ritu_exports"):
        compileall.compile_dir(Path(find_spec(package).origin).parent, quiet=1)
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for part in given.parts or PARTS:
            PARTS[part]((given.rows // 10, given.rows), given.runs)


if __name__ == "__main__":
    main()
