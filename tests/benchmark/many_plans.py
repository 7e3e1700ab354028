"""Times `ritu lookup` with 1,500 more arrangements: python tests/benchmark/many_plans.py"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from run import RITU, measure, row, table

DOCUMENTS, EACH = 30, 50
WIDTHS = (3.5, 7, 14, 28, 56)
BASES = ("f636-4-r1-28-d420", "f387-13-a4-28-d530", "f497-x-28", "f637-x-28-d1008", "f749-x-28")

PLUGIN = """\
from ritu_core import Arrangement, Band, Derivation, Document, Pairs, Restrict, hookimpl

@hookimpl
def ritu_arrangements():
    document = Document(id={name!r}, publisher="Agency", number={name!r}, country={name!r})
    for keys in {plans!r}:
        common = dict(id=keys["id"], clause=keys["clause"], document=document)
        if "base" in keys:
            yield Derivation(base=keys["base"], steps=Restrict(drop=keys["drop"]), **common)
            continue
        band = Band(id=keys["id"], name="band", parts_mhz=keys["band_mhz"])
        formula = Pairs(lower=keys["lower"], upper=keys["upper"], where=keys["where"])
        yield Arrangement(band=band, width_mhz=keys["width_mhz"], formula=formula, **common)
"""


def plans_of(document):
    """Made-up plans from 4 to 42 GHz, no two alike. Every fifth derives from one of ritu's."""
    for position in range(EACH):
        keys = {"id": f"x{document}-{position}", "clause": f"table {position}"}
        if position % 5 == 0:
            yield keys | {"base": BASES[position // 5 % len(BASES)], "drop": 1 + document % 8}
            continue
        low, width = 4000 + 25 * (position * DOCUMENTS + document), WIDTHS[document % len(WIDTHS)]
        yield keys | {
            "band_mhz": [low, low + 1000],
            "width_mhz": width,
            "lower": f"{low} + {width} n",
            "upper": f"{low + 500} + {width} n",
            "where": f"n = 1..{int(420 / width)}",
        }


def write_plan_files(folder):
    folder.mkdir()
    for document in range(DOCUMENTS):
        name = f"x{document}"
        lines = ["format = 1", "[document]", 'publisher = "Agency"']
        lines += [f"{key} = {name!r}" for key in ("id", "number", "country")]
        for keys in plans_of(document):
            drop = keys.pop("drop", None)
            lines += ["[[arrangement]]", *(f"{key} = {value!r}" for key, value in keys.items())]
            lines += [f"steps = [{{ drop = {drop} }}]"] * bool(drop)
        (folder / f"{name}.toml").write_text("\n".join(lines))


def install_plugins(folder):
    info = folder / "many_plans-1.0.dist-info"
    info.mkdir(parents=True)
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: many-plans\nVersion: 1.0\n")
    names = [f"x{document}" for document in range(DOCUMENTS)]
    (info / "entry_points.txt").write_text("[ritu]\n" + "".join(f"{n} = {n}\n" for n in names))
    for document, name in enumerate(names):
        (folder / f"{name}.py").write_text(PLUGIN.format(name=name, plans=[*plans_of(document)]))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=15)
    runs = parser.parse_args().runs
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        write_plan_files(Path("files"))
        install_plugins(Path("site"))
        lookup = [RITU, "lookup", "14515"]
        commands = {
            "none": ["env", *lookup],
            "in plan files": ["env", "RITU_PLANS=files", *lookup],
            "in Python plugins": ["env", "PYTHONPATH=site", *lookup],
        }
        for command in commands.values():
            listing = [*command[: -len(lookup)], RITU, "plugins", "--format", "csv"]
            if b",broken," in subprocess.check_output(listing):
                sys.exit(f"A plan did not load. See: {listing}")
        costs = measure(list(commands.values()), runs)
    table(f"{DOCUMENTS * EACH:,} more arrangements", "`ritu lookup 14515`", "Ratio")
    for name, cost in zip(commands, costs, strict=True):
        row(name, f"{1000 * cost.seconds:.0f} ms", f"{cost.seconds / costs[0].seconds:.2f}")


if __name__ == "__main__":
    main()
