"""The site under load, on loopback: visitors check and assign at once while another reads pages.

python tests/benchmark/site_load.py [--visitors 6] [--rows 20000] [--new-hops 200]
"""

import argparse
import asyncio
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import httpx
from lists import write_list

PAGES = ("", "-/ritu/lookup?q=14515", "-/ritu/arrangement/f636-4-r1-28-d420", "ritu/channels")
MAX_SECONDS = 600


def rollout(hops):
    """A chain of sites that runs to and fro across a grid of 9 km."""
    lines = ["site,far_site,band,width,lat,lon,far_lat,far_lon"]

    def place(number):
        row, column = divmod(number, 20)
        return f"{47 + 0.08 * row:.4f},{9 + 0.12 * (19 - column if row % 2 else column):.4f}"

    lines += [f"S{n},S{n + 1},15 GHz,28,{place(n)},{place(n + 1)}" for n in range(hops)]
    return "\n".join(lines).encode()


def client(url, number):
    transport = httpx.AsyncHTTPTransport(local_address=f"127.0.0.{number}")
    return httpx.AsyncClient(base_url=url, transport=transport, timeout=MAX_SECONDS)


async def timed(request):
    start = time.perf_counter()
    return (await request).status_code, time.perf_counter() - start


async def read_pages(url, goes_on):
    answers = []
    async with client(url, 1) as reader:
        while goes_on(len(answers)):
            answers.append(await timed(reader.get(PAGES[len(answers) % len(PAGES)])))
            await asyncio.sleep(0.2)
    return answers


async def send_list(url, number, task, content):
    async with client(url, number) as visitor:
        return await timed(visitor.post(f"-/ritu/{task}", files={"file": ("list.csv", content)}))


def show(what, answers):
    statuses = ", ".join(f"{n} x {status}" for status, n in Counter(s for s, _ in answers).items())
    seconds = [taken for _, taken in answers]
    print(f"| {what} | {statuses} | {statistics.median(seconds):.2f} | {max(seconds):.2f} |")


async def load(url, visitors, lists):
    await read_pages(url, lambda done: done < len(PAGES))  # The first page loads the catalog.
    print("| Requests | Status | Median s | Longest s |\n|---|---|---|---|")
    show("Pages, alone", await read_pages(url, lambda done: done < 5 * len(PAGES)))
    tasks = [list(lists)[number % len(lists)] for number in range(visitors)]
    jobs = asyncio.gather(
        *(send_list(url, n, task, lists[task]) for n, task in enumerate(tasks, 2))
    )
    show("Pages, under load", await read_pages(url, lambda _: not jobs.done()))
    for name in dict.fromkeys(tasks):
        show(name, [answer for task, answer in zip(tasks, await jobs, strict=True) if task == name])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=6, choices=range(1, 50), metavar="N")
    parser.add_argument("--rows", type=int, default=20_000)
    parser.add_argument("--new-hops", type=int, default=200)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        write_list(Path(folder, "list.csv"), given.rows)
        lists = {"check": Path(folder, "list.csv").read_bytes(), "assign": rollout(given.new_hops)}
    command = [sys.executable, "-m", "ritu_core", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            asyncio.run(load(server.stdout.readline().strip(), given.visitors, lists))
        finally:
            server.terminate()
    peak_mib = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print(f"\nThe largest process took {peak_mib:.0f} MiB.")


if __name__ == "__main__":
    main()
