"""Which rows share a site, a hop or an antenna.

A row has two ends. Of N rows, end `row` is its near end and end `N + row` its far end.
The loops over all rows run in C (`map`, `compress`), as registers are long.
"""

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from itertools import chain, compress, count
from operator import eq, ne

# The name of a site that the list leaves blank.
_NOWHERE = -1


class Network:
    def __init__(
        self,
        row_numbers: Sequence[int],
        ids: Sequence[str] | None,
        sites: Sequence[str] | None,
        far_sites: Sequence[str] | None,
        antennas: Sequence[str] | None,
    ) -> None:
        self.size = len(row_numbers)
        self.row_numbers, self.ids = row_numbers, ids
        self.sites, self.far_sites, self.antennas = sites or (), far_sites or (), antennas or ()

    @property
    def absent_names(self) -> set[str]:
        names = {"site": self.sites, "far_site": self.far_sites, "antenna": self.antennas}
        return {name for name, texts in names.items() if not any(texts)}

    @cached_property
    def _site_of_end(self) -> list[int]:
        """For each end, the first end at the same site. Letter case does not matter."""
        if not self.sites:
            return []
        first_end = {"": _NOWHERE}
        names = map(str.casefold, chain(self.sites, self.far_sites))
        site_of_end = list(map(first_end.setdefault, names, count()))
        # A link from a site to itself is a slip in the list; it must not clash with itself.
        for row in list(compress(count(), map(eq, site_of_end, site_of_end[self.size :]))):
            site_of_end[self.size + row] = _NOWHERE
        return site_of_end

    @cached_property
    def site_groups(self) -> list[list[int]]:
        """The ends at each site that has more than one."""
        return _groups(self._site_of_end)

    @cached_property
    def hop_groups(self) -> list[list[int]]:
        """For each hop with more than one row, the ends at one of its two sites."""
        size, site_of_end = self.size, self._site_of_end
        near, far = site_of_end[:size], site_of_end[size:]
        span = 2 * size
        hops = [
            _NOWHERE if a < 0 or b < 0 else a * span + b if a < b else b * span + a
            for a, b in zip(near, far, strict=False)
        ]
        return [
            [row if near[row] == near[rows[0]] else size + row for row in rows]
            for rows in _groups(_first_of_each(hops))
        ]

    @cached_property
    def antenna_groups(self) -> list[list[int]]:
        """An antenna points along one hop, so a type name in its column joins no other hop."""
        far = self._site_of_end[self.size :] or [_NOWHERE] * self.size
        antennas = (
            (site, far_site, antenna.casefold()) if antenna and site != _NOWHERE else _NOWHERE
            for antenna, site, far_site in zip(self.antennas, self._site_of_end, far, strict=False)
        )
        return _groups(_first_of_each(antennas))

    def groups(self, scope: str) -> list[list[int]]:
        groups: list[list[int]] = getattr(self, f"{scope}_groups")
        return groups

    def place(self, scope: str, end: int) -> str:
        """The group of this end, in words."""
        if scope == "site":
            return f"Site {self.sites[end] if end < self.size else self.far_sites[end - self.size]}"
        row = end % self.size
        if scope == "hop":
            return f"Hop {self.sites[row]} - {self.far_sites[row]}"
        return f"Antenna {self.antennas[row]} at {self.sites[row]}"

    def name(self, row: int) -> str:
        number = f"row {self.row_numbers[row]}"
        return f"{self.ids[row]} ({number})" if self.ids and self.ids[row] else number


def _first_of_each(keys: Iterable[Hashable]) -> list[int]:
    first: dict[Hashable, int] = {_NOWHERE: _NOWHERE}
    return list(map(first.setdefault, keys, count()))


def _groups(first_member: list[int]) -> list[list[int]]:
    groups: dict[int, list[int]] = {}
    for member in compress(count(), map(ne, first_member, count())):
        first = first_member[member]
        if first in groups:
            groups[first].append(member)
        else:
            groups[first] = [first, member]
    groups.pop(_NOWHERE, None)
    return list(groups.values())
