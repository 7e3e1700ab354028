import asyncio
import contextlib
import os
import pickle
import signal
import sqlite3
import subprocess
import sys
import time
from typing import NamedTuple

import pytest
from datasette.app import Datasette

from ritu_core import (
    Arrangement,
    Band,
    Document,
    Erratum,
    Gap,
    Pairs,
    Parameter,
    ProtectedRange,
    Rule,
    check,
    hookimpl,
    load_catalog,
    read_links,
)
from ritu_exports._site.jobs import runner
from ritu_exports._site.jobs.tasks import work

HOSTILE = "\"'></text></title><img src=x onerror=alert(1)><script>alert(1)</script>"


class Elsewhere:
    """A plugin that the serving host lacks, with markup in every text that it can give."""

    document = Document(
        id="far",
        publisher="Far",
        number=HOSTILE,
        title=HOSTILE,
        caveat=f"Draft {HOSTILE}",
        source=HOSTILE,
        gaps=Gap(clause=HOSTILE, description=HOSTILE),
    )
    band = Band(
        id="far",
        name=HOSTILE,
        parts_mhz=(50000, 51000),
        protected=ProtectedRange(low_mhz=50900, high_mhz=51000, reason=HOSTILE, clause=HOSTILE),
    )

    @hookimpl
    def ritu_bands(self):
        return [self.band]

    @hookimpl
    def ritu_arrangements(self):
        yield Arrangement(
            id="far-50",
            document=self.document,
            band=self.band,
            clause=HOSTILE,
            title=HOSTILE,
            note=HOSTILE,
            errata=Erratum(clause=HOSTILE, printed=HOSTILE, used=HOSTILE, reason=HOSTILE),
            formula=Pairs(lower="50000 + 50 n", upper="50500 + 50 n", where="n = 1..N"),
            parameters=Parameter("N", 4, limits=(1, 6), count=True, meaning=HOSTILE),
            width_mhz=50,
        )

    @hookimpl
    def ritu_rules(self):
        yield Rule(
            id="far-never",
            summary=HOSTILE,
            severity="error",
            document=self.document,
            clause=HOSTILE,
            check=lambda link: "never",
        )


@pytest.fixture(scope="session")
def hostile():
    return HOSTILE


@pytest.fixture(scope="session")
def site_files(tmp_path_factory, catalog):
    """Databases: everything, a plugin's alone, two audits, and someone else's."""
    folder = tmp_path_factory.mktemp("site")
    catalog.save(folder / "ritu.db")
    with_plugin = load_catalog(plugins=[Elsewhere()])
    with_plugin.select(["far", "F.636-4"]).save(folder / "far.db")
    links = [{"tx": 14515, "rx": 14935}, {"tx": 14516, "rx": 14936}, {"tx": 14543, "rx": 14544}]
    check(links, catalog.select("F.636-4")).save(folder / "audit.db")
    text = 'id,tx,=note\n=1+1,14515,-5 dB\n@A1,14516,-5\n"a,""b""\nc",14543,Łódź\n'
    check(read_links(text.encode()), catalog.select("F.636-4")).save(folder / "formulas.db")
    with contextlib.closing(sqlite3.connect(folder / "shop.db")) as shop:
        shop.executescript(
            "CREATE TABLE channels (arrangement TEXT); INSERT INTO channels VALUES ('flowers');"
            "CREATE TABLE stored_catalog (json TEXT);"
        )
    return folder


class Site:
    """A Datasette in this process."""

    def __init__(self, paths, **options):
        self.datasette = Datasette(list(map(str, paths)), **options)

    def get(self, path, **options):
        return asyncio.run(self.datasette.client.get(path, **options))

    def post(self, path="/-/ritu/check", **options):
        return asyncio.run(self.datasette.client.post(path, **options))


@pytest.fixture(scope="session")
def site_of(site_files):
    return lambda *names, **options: Site([site_files / name for name in names], **options)


@pytest.fixture(scope="session")
def site(site_of):
    return site_of("ritu.db")


@pytest.fixture(scope="session")
def fifteen(site_of):
    """A site of one document, which a job loads far sooner than the whole catalog."""
    return site_of("far.db")


@pytest.fixture
def without_a_process(monkeypatch, catalog):
    """Runs jobs here, which spares each of them the start of an interpreter."""

    async def here(job, scratch):
        deadline = time.monotonic() + runner.MAX_SECONDS
        return pickle.loads(pickle.dumps(work.work(job, deadline)))

    monkeypatch.setattr(runner, "_in_process", here)
    monkeypatch.setattr(work, "load_catalog", lambda strict: catalog)


class Server(NamedTuple):
    process: subprocess.Popen
    url: str


@contextlib.contextmanager
def _serving(*arguments, **environment):
    with subprocess.Popen(
        [sys.executable, "-m", "ritu_core", "serve", "--port", "0", *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | environment,
        # A test run in the background has Ctrl-C switched off, and would pass that on.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            url = process.stdout.readline().strip()
            assert url, process.stderr.read()
            yield Server(process, url)
        finally:
            process.terminate()


@pytest.fixture(scope="session")
def serving():
    """Runs `ritu serve` on a free port."""
    return _serving


@pytest.fixture(scope="session")
def plain_datasette():
    """The command of a host that lacks ritu."""
    code = "import datasette.cli as c; c.pm.unregister(name='ritu'); c.cli()"
    return [sys.executable, "-c", code]
