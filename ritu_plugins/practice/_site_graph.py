"""This module finds the links to reverse so that no site is both high and low.

That is a two-colouring of a graph whose nodes are sites in one band, and whose edges are links.
Where an odd ring makes it impossible, it finds that ring.
"""

from collections import deque
from typing import NamedTuple

import numpy as np
import polars as pl

# How far to search around one site, in a network that has an odd ring somewhere.
_MAX_NODES_SEARCHED = 300


class Remedy(NamedTuple):
    reversals: tuple[int, ...] = ()  # The links whose go and return should be swapped.
    ring: tuple[int, ...] = ()  # The sites of an odd ring, in order.


# A link_no, whether it transmits high at this node, and its other node or 0 if that is unknown.
_Edge = tuple[int, bool, int]


class SiteGraph:
    def __init__(self, ends: pl.DataFrame) -> None:
        """`ends` has link_no, far, site_no and is_high, in the order of `run`, the node from 1."""
        nodes, link_nos = ends["run"].to_numpy(), ends["link_no"].to_numpy()
        # A link has two ends at most, so the sum of its nodes less one of them is the other.
        others = np.bincount(link_nos, weights=nodes).astype(np.uint32)[link_nos] - nodes
        self._edges = np.column_stack([link_nos, ends["is_high"].to_numpy(), others])
        self._starts = np.concatenate([[0], np.bincount(nodes).cumsum()])
        self._sites = ends["site_no"].to_numpy()
        self._reversals: dict[int, set[int]] = {}  # By node, those of its whole component.
        self._visited: dict[int, list[_Edge]] = {}
        self._remedies: dict[int, Remedy] = {}

    def _at(self, node: int) -> list[_Edge]:
        if node not in self._visited:
            self._visited[node] = self._edges[self._starts[node] : self._starts[node + 1]].tolist()
        return self._visited[node]

    def remedy(self, node: int) -> Remedy:
        if node not in self._remedies and node not in self._reversals:
            self._colour_component(node)
        if node not in self._remedies:
            self._assign_remedy(node, self._reversals[node])
        remedy = self._remedies[node]
        if not remedy.ring:
            return remedy
        ring = self._ring_through(node)
        return Remedy(ring=ring) if ring else Remedy(self._local_reversals(node), remedy.ring)

    def _colour_component(self, start: int) -> None:
        """Colours a connected component by breadth-first search. It has two solutions, or none."""
        is_high, parents, queue = {start: True}, {start: start}, deque([start])
        wrong: dict[int, bool] = {}
        ring: tuple[int, ...] = ()
        while queue:
            node = queue.popleft()
            for link_no, sends_high, other in self._at(node):
                wrong[link_no] = sends_high != is_high[node]
                if other and other not in is_high:
                    is_high[other], parents[other] = not is_high[node], node
                    queue.append(other)
                elif other and not ring and is_high[other] == is_high[node]:
                    ring = self._ring(parents, node, other)
        if ring:
            self._remedies |= dict.fromkeys(is_high, Remedy(ring=ring))
            return
        solutions = ([link for link in wrong if wrong[link] == side] for side in (True, False))
        # Of two that are as short, the one that leaves the first link alone.
        reversals = set(min(solutions, key=lambda links: (len(links), min(wrong) in links)))
        self._reversals |= dict.fromkeys(is_high, reversals)

    def _assign_remedy(self, start: int, reversals: set[int]) -> None:
        """Tells a site only of the reversals that are connected with its own."""
        nodes, seen, links = [start], {start}, set()
        for node in nodes:
            for link_no, _, other in self._at(node):
                if link_no in reversals:
                    links.add(link_no)
                    if other and other not in seen:
                        seen.add(other)
                        nodes.append(other)
        self._remedies |= dict.fromkeys(nodes, Remedy(tuple(sorted(links))))

    def _ring(self, parents: dict[int, int], one: int, other: int) -> tuple[int, ...]:
        """The sites from where the paths to two nodes of equal depth part, out and back."""
        out, back = [one], [other]
        while out[-1] != back[-1]:
            out.append(parents[out[-1]])
            back.append(parents[back[-1]])
        return tuple(int(self._sites[self._starts[node]]) for node in out[::-1] + back[:-1])

    def _ring_through(self, start: int) -> tuple[int, ...]:
        parents, depth, branch, queue = {start: start}, {start: 0}, {start: start}, deque([start])
        while queue and len(parents) < _MAX_NODES_SEARCHED:
            node = queue.popleft()
            for other in (other for _, _, other in self._at(node) if other):
                if other not in parents:
                    parents[other], depth[other] = node, depth[node] + 1
                    branch[other] = other if node == start else branch[node]
                    queue.append(other)
                elif depth[other] == depth[node] and branch[other] != branch[node]:
                    return self._ring(parents, node, other)
        return ()

    def _local_reversals(self, start: int) -> tuple[int, ...]:
        """Returns the fewest reversals that put this node on one side and mix no further node."""
        solutions = []
        for side in (True, False):
            wanted, nodes, links = {start: side}, [start], set()
            possible = True
            for node in nodes:
                for link_no, sends_high, other in self._at(node):
                    if sends_high == wanted[node]:
                        continue
                    links.add(link_no)
                    if other in wanted:
                        possible &= wanted[other] != wanted[node]
                    elif other and len({is_high for _, is_high, _ in self._at(other)}) == 1:
                        wanted[other] = not wanted[node]
                        nodes.append(other)
                if len(nodes) > _MAX_NODES_SEARCHED:
                    break
            else:
                if possible:
                    solutions.append(tuple(sorted(links)))
        return min(solutions, key=len, default=())
