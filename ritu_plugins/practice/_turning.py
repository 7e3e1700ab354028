"""Which links to turn round so that no site is both high and low, or the ring that forbids it.

A node is one site in one band. Every link wants its two nodes on opposite sides.
"""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import polars as pl

# How far to search around one site, in a network that has an odd ring somewhere.
_MAX_NODES_SEARCHED = 300


class Cure(NamedTuple):
    turn: list[int]  # links
    ring: list[int]  # sites, in order


class _Edge(NamedTuple):
    link_no: int
    is_high: bool  # at this node
    other: int  # the node at its other end, or 0 if that is unknown


class Graph:
    def __init__(self, ends: pl.DataFrame) -> None:
        """`ends` has link_no, far, site_no and is_high, in the order of `run`, the node from 1."""
        nodes, link_nos = ends["run"].to_numpy(), ends["link_no"].to_numpy()
        # A link has two ends at most, so the sum of its nodes less one of them is the other.
        others = np.bincount(link_nos, weights=nodes).astype(np.uint32)[link_nos] - nodes
        self._edges = np.column_stack([link_nos, ends["is_high"].to_numpy(), others])
        self._starts = np.concatenate([[0], np.bincount(nodes).cumsum()])
        self._sites = ends["site_no"].to_numpy()
        self._turns: dict[int, set[int]] = {}  # By node, those for all that hangs together with it.
        self._cures: dict[int, Cure] = {}

    def _at(self, node: int) -> Iterator[_Edge]:
        return map(_Edge._make, self._edges[self._starts[node] : self._starts[node + 1]].tolist())

    def cure(self, node: int) -> Cure:
        if node not in self._cures and node not in self._turns:
            self._solve_around(node)
        if node not in self._cures:
            self._share_out(node, self._turns[node])
        cure = self._cures[node]
        if not cure.ring:
            return cure
        ring = self._ring_through(node)
        return Cure([], ring) if ring else Cure(self._local_turn(node), cure.ring)

    def _solve_around(self, start: int) -> None:
        """Sides alternate from any one node, so all that hangs together has just two solutions."""
        is_high, parents, queue = {start: True}, {start: start}, deque([start])
        wrong: dict[int, bool] = {}
        ring: list[int] = []
        while queue:
            node = queue.popleft()
            for edge in self._at(node):
                wrong[edge.link_no] = edge.is_high != is_high[node]
                if edge.other and edge.other not in is_high:
                    is_high[edge.other], parents[edge.other] = not is_high[node], node
                    queue.append(edge.other)
                elif edge.other and not ring and is_high[edge.other] == is_high[node]:
                    ring = self._ring(parents, node, edge.other)
        if ring:
            self._cures |= dict.fromkeys(is_high, Cure([], ring))
            return
        solutions = ([link for link in wrong if wrong[link] == side] for side in (True, False))
        # Of two that are as short, the one that leaves the first link alone.
        turn = set(min(solutions, key=lambda links: (len(links), min(wrong) in links)))
        self._turns |= dict.fromkeys(is_high, turn)

    def _share_out(self, start: int, turn: set[int]) -> None:
        """A site is told only of the turns that hang together with its own."""
        nodes, links = [start], set()
        cure = self._cures[start] = Cure([], [])
        for node in nodes:
            for edge in self._at(node):
                if edge.link_no in turn:
                    links.add(edge.link_no)
                    if edge.other and edge.other not in self._cures:
                        self._cures[edge.other] = cure
                        nodes.append(edge.other)
        cure.turn.extend(sorted(links))

    def _ring(self, parents: dict[int, int], one: int, other: int) -> list[int]:
        """The sites from where the paths to two nodes of equal depth part, out and back."""
        out, back = [one], [other]
        while out[-1] != back[-1]:
            out.append(parents[out[-1]])
            back.append(parents[back[-1]])
        return [int(self._sites[self._starts[node]]) for node in out[::-1] + back[:-1]]

    def _ring_through(self, start: int) -> list[int]:
        parents, depth, branch, queue = {start: start}, {start: 0}, {start: start}, deque([start])
        while queue and len(parents) < _MAX_NODES_SEARCHED:
            node = queue.popleft()
            for other in (edge.other for edge in self._at(node) if edge.other):
                if other not in parents:
                    parents[other], depth[other] = node, depth[node] + 1
                    branch[other] = other if node == start else branch[node]
                    queue.append(other)
                elif depth[other] == depth[node] and branch[other] != branch[node]:
                    return self._ring(parents, node, other)
        return []

    def _local_turn(self, start: int) -> list[int]:
        """The fewer turns that put this node on one side, and mix no node that is not mixed."""
        solutions = []
        for side in (True, False):
            wanted, nodes, links = {start: side}, [start], set()
            possible = True
            for node in nodes:
                for edge in (edge for edge in self._at(node) if edge.is_high != wanted[node]):
                    links.add(edge.link_no)
                    if edge.other in wanted:
                        possible &= wanted[edge.other] != wanted[node]
                    elif edge.other and len({one.is_high for one in self._at(edge.other)}) == 1:
                        wanted[edge.other] = not wanted[node]
                        nodes.append(edge.other)
                if len(nodes) > _MAX_NODES_SEARCHED:
                    break
            else:
                solutions += [sorted(links)] * possible
        return min(solutions, key=len, default=[])
