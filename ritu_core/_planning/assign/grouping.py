"""Which links must take one channel pair together."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import Any

Row = Mapping[str, Any]  # A fitted link of the network.
Group = list[Row]


def is_turned(link: Row, first: Row) -> bool:
    return bool(link["site_no"] != first["site_no"])


def new_groups(links: Iterable[Row], one_way: bool) -> list[Group]:
    """A row from A to B and one from B to A are the two directions of one link.

    Rows of different ids are different links, unless the list has a row for each transmitter.
    """

    def kind(group: Group) -> Hashable:
        return str(group[0]["band_name"])

    def identity(group: Group) -> Hashable:
        return kind(group), group[0]["id"]

    def alike(key: Callable[[Group], Hashable]) -> Callable[[Group], Hashable]:
        return lambda group: (key(group), group[0]["width_hz"], group[0]["polarization"])

    keys = [alike(identity), identity, *[alike(kind), kind] * one_way]
    return _paired([[link] for link in links], keys)


def listed_groups(links: Iterable[Row]) -> list[Group]:
    """All listings of a channel pair on a hop: by direction, polarization or modulation."""
    same: dict[Hashable, Group] = defaultdict(list)
    for link in links:
        if link["hop_no"] is None or not link["directed"]:
            same[link["link_no"]].append(link)
        else:
            pair = link["tx_hz"], link["rx_hz"] or link["mate_hz"]
            same[link["hop_no"], pair if _is_outward(link) else pair[::-1]].append(link)
    whole = [group for group in same.values() if not _lacks_return(group)]
    halves = [group for group in same.values() if _lacks_return(group)]
    keys = (lambda group: (group[0]["band"], group[0]["id"]), lambda group: group[0]["band"])
    return sorted([*whole, *_paired(halves, keys)], key=_first_number)


def _lacks_return(group: Group) -> bool:
    first = group[0]
    is_on_a_hop = first["hop_no"] is not None and first["directed"]
    return is_on_a_hop and not any(link["rx_hz"] or is_turned(link, first) for link in group)


def _is_outward(link: Row) -> bool:
    return bool(link["site_no"] < link["far_site_no"])


def _first_number(group: Group) -> int:
    return int(group[0]["link_no"])


def _paired(halves: list[Group], keys: Sequence[Callable[[Group], Hashable]]) -> list[Group]:
    """Joins opposite directions of a hop in their order, by one key after another."""
    joined = []
    for key in keys:
        sides: dict[Hashable, tuple[list[Group], list[Group]]] = defaultdict(lambda: ([], []))
        for half in halves:
            sides[half[0]["hop_no"], key(half)][_is_outward(half[0])].append(half)
        halves = []
        for opposite in sides.values():
            for one, other in zip_longest(*opposite):
                if one and other:
                    joined.append(sorted(one + other, key=lambda link: link["link_no"]))
                else:
                    halves.append(one or other)
        halves.sort(key=_first_number)
    return sorted(joined + halves, key=_first_number)
