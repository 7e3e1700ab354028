"""Checks damaged files under caps on memory and time: python tests/benchmark/fuzz.py"""

import argparse
import faulthandler
import resource
import sys
import traceback
from pathlib import Path
from random import Random

sys.path.append(str(Path(__file__).parents[1] / "support"))

from damage import fault_in, samples
from ritu_core import check, load_catalog, read_links

MAX_BYTES = 2 * 2**30
MAX_SECONDS = 30  # For one file.


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help=", ".join(samples()))
    parser.add_argument("--seeds", type=int, nargs=2, default=(0, 200), metavar=("FIRST", "END"))
    parser.add_argument("--read-only", action="store_true", help="do not check what is read")
    given = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_DATA, (MAX_BYTES, MAX_BYTES))
    catalog = load_catalog()

    def use(content):
        links = read_links(content, catalog=catalog)
        return given.read_only or check(links, catalog).table()

    faults = 0
    for kind, content in samples().items():
        for seed in range(*given.seeds) if kind in (given.kinds or [kind]) else ():
            faulthandler.dump_traceback_later(MAX_SECONDS, exit=True)
            try:
                fault = fault_in(content, Random(seed), use)
            except KeyboardInterrupt:
                raise
            except BaseException:  # A panic of Polars is no Exception.
                fault = traceback.format_exc(limit=-8)
            if fault:
                faults += 1
                print(f"{kind}, seed {seed}: {fault}", flush=True)
    print(
        f"{faults} faults; at most {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MiB"
    )
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
