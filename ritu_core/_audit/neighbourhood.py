"""The part of a network that one new hop can clash with, and what a trial link does to it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import attrs

from ritu_core._audit.auditor import Auditor, Options, network_of, plan_keys
from ritu_core._audit.finding import Finding, gravity
from ritu_core._audit.network import Network
from ritu_core._audit.reading import Reading
from ritu_core._links.linklist import Entry, LinkList
from ritu_core._model.link import Link

NEW_LINK = "the new link"


class _Row(NamedTuple):
    name: str
    site: str
    far_site: str
    antenna: str
    options: Options


@attrs.frozen
class Trial:
    """A link that is tried on the hop, and the findings that it would bring to any row."""

    options: Options
    reading: Reading
    link: Link
    findings: tuple[Finding, ...]


class _NamedNetwork(Network):
    """A network of picked rows, which keep the names they have in the whole list."""

    def __init__(self, rows: Sequence[_Row]) -> None:
        names, sites, far_sites, antennas, _ = zip(*rows, strict=True) if rows else ((),) * 5
        super().__init__(range(len(rows)), names, sites, far_sites, antennas)

    def name(self, row: int) -> str:
        return self.ids[row] if self.ids else ""


class Neighbourhood:
    def __init__(self, auditor: Auditor, links: LinkList, site: str, far_site: str, antenna: str):
        self._auditor = auditor
        self._new = _Row(NEW_LINK, site, far_site, antenna, ())
        self._rows: list[_Row] = []
        self.on_hop: list[Reading] = []
        #: By site, the readings of its other hops, and whether it is their near end.
        self.at_site: Mapping[str, list[tuple[Reading, bool]]] = {site: [], far_site: []}
        self._gather(links)
        self._prepare()

    def _gather(self, links: LinkList) -> None:
        whole = network_of(links)
        ours = {name.casefold(): name for name in self.at_site}
        entries, entry_of_row = self._auditor.entries_of(links)
        ends = zip(whole.sites, whole.far_sites, strict=True)
        picked = [
            (row, near, far)
            for row, (near, far) in enumerate(ends)
            if near.casefold() in ours or far.casefold() in ours
        ]
        options = {e: self._auditor.read(entries[e]) for e in {entry_of_row[p[0]] for p in picked}}
        rows = [
            _Row(
                whole.name(row),
                near,
                far,
                whole.antennas[row] if whole.antennas else "",
                options[entry_of_row[row]],
            )
            for row, near, far in picked
        ]
        distinct: dict[object, _Row] = {}
        for row, reading in zip(rows, self._settle(_NamedNetwork(rows), rows), strict=True):
            near, far = ours.get(row.site.casefold(), ""), ours.get(row.far_site.casefold(), "")
            on_hop = bool(near and far and near != far)
            if not on_hop:
                # The new link cannot change another hop, so only that hop's end here is kept.
                row = _Row(row.name, near, "" if near else far, "", (reading,))
            if distinct.setdefault(row[1:], row) is not row:
                continue
            if on_hop:
                self.on_hop.append(self._auditor.readings[reading])
            else:
                self.at_site[near or far].append((self._auditor.readings[reading], bool(near)))
        self._rows = list(distinct.values())

    def _settle(self, network: Network, rows: Sequence[_Row]) -> list[int]:
        entry_of: dict[Options, int] = {}
        entry_of_row = [entry_of.setdefault(row.options, len(entry_of)) for row in rows]
        return self._auditor.settle(network, list(entry_of), entry_of_row)

    def _prepare(self) -> None:
        self._network = _NamedNetwork([*self._rows, self._new])
        before = self._findings(_NamedNetwork(self._rows), self._rows)[1]
        self._known = {(row, *finding[:2]) for row, finding in before}
        self.hop_plans = _plans(self.on_hop)
        self.site_plans = _plans([r for readings in self.at_site.values() for r, _ in readings])

    def _findings(
        self, network: Network, rows: Sequence[_Row]
    ) -> tuple[list[int], list[tuple[int, Finding]]]:
        reading_of_row = self._settle(network, rows)
        by_row = self._auditor.judge_groups(network, reading_of_row)
        findings = [(row, finding) for row, found in by_row.items() for finding in found]
        for row, reading in enumerate(reading_of_row):
            findings += ((row, finding) for finding in self._auditor.readings[reading].findings)
        return reading_of_row, findings

    def read(self, entry: Entry) -> Options:
        return self._auditor.read(entry)

    def attempt(self, options: Options) -> Trial:
        rows = [*self._rows, self._new._replace(options=options)]
        reading_of_row, findings = self._findings(self._network, rows)
        own = [finding for row, finding in findings if row == len(self._rows)]
        # The other side of a clash tells nothing new, but a rule may blame other rows alone.
        told = {finding[:2] for finding in own}
        others = {
            finding[:2]: finding
            for row, finding in findings
            if finding[:2] not in told and (row, *finding[:2]) not in self._known
        }
        reading = self._auditor.readings[reading_of_row[-1]]
        assert reading.link is not None  # A trial is on a channel of a selected plan.
        added = tuple(sorted([*own, *others.values()], key=gravity))
        return Trial(options, reading, reading.link, added)

    def with_link(self, trial: Trial, name: str) -> "Neighbourhood":
        import copy

        grown = copy.copy(self)
        grown._rows = [*self._rows, self._new._replace(name=name, options=trial.options)]
        grown.on_hop = [*self.on_hop, trial.reading]
        grown._prepare()
        return grown


def _plans(readings: Sequence[Reading]) -> set[object]:
    return {key for reading in readings if reading.channel for key in plan_keys(reading.channel)}
