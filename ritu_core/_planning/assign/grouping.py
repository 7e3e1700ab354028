"""This module groups the links that must share a channel pair, such as two directions of one."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import chain

from ritu_core._network.directions import pair_in_order
from ritu_core._planning.neighbourhood import LinkRow

LinkRows = list[LinkRow]  # The links of one group.


def runs_back(link: LinkRow, first: LinkRow) -> bool:
    """Whether a link is listed from the other end than the first of its group."""
    return bool(link["site_no"] != first["site_no"])


def new_groups(links: Iterable[LinkRow], one_way: bool) -> list[LinkRows]:
    """Groups new links: a row from A to B and one from B to A are the two directions of one.

    Rows of different ids are different links, unless the list is `one_way`, with a row for each
    transmitter.
    """

    def kind(rows: LinkRows) -> Hashable:
        return str(rows[0]["band_name"])

    def identity(rows: LinkRows) -> Hashable:
        return kind(rows), rows[0]["id"]

    def alike(key: Callable[[LinkRows], Hashable]) -> Callable[[LinkRows], Hashable]:
        return lambda rows: (key(rows), rows[0]["width_hz"], rows[0]["polarization"])

    keys = [alike(identity), identity]
    if one_way:
        keys += [alike(kind), kind]
    return _paired([[link] for link in links], keys)


def listed_groups(links: Iterable[LinkRow]) -> list[LinkRows]:
    """Groups existing links: all listings of a channel pair on a hop.

    A link may be listed once for each direction, polarization or modulation.
    """
    same: dict[Hashable, LinkRows] = defaultdict(list)
    for link in links:
        if link["hop_no"] is None or not link["directed"]:
            same[link["link_no"]].append(link)
        else:
            pair = link["tx_hz"], link["rx_hz"] or link["mate_hz"]
            same[link["hop_no"], pair if _is_outward(link) else pair[::-1]].append(link)
    whole = [rows for rows in same.values() if not _lacks_return(rows)]
    halves = [rows for rows in same.values() if _lacks_return(rows)]
    keys = (lambda rows: (rows[0]["band"], rows[0]["circuit_no"]), lambda rows: rows[0]["band"])
    return sorted([*whole, *_paired(halves, keys)], key=_first_number)


def _lacks_return(rows: LinkRows) -> bool:
    first = rows[0]
    is_on_a_hop = first["hop_no"] is not None and first["directed"]
    return is_on_a_hop and not any(link["rx_hz"] or runs_back(link, first) for link in rows)


def _is_outward(link: LinkRow) -> bool:
    return bool(link["site_no"] < link["far_site_no"])


def _first_number(rows: LinkRows) -> int:
    return int(rows[0]["link_no"])


def _paired(
    halves: list[LinkRows], keys: Sequence[Callable[[LinkRows], Hashable]]
) -> list[LinkRows]:
    """Joins the opposite directions of a hop, trying each key on what the earlier ones left."""
    joined = []
    for key in keys:
        pairs = pair_in_order(
            ((half[0]["hop_no"], key(half)) for half in halves),
            (_is_outward(half[0]) for half in halves),
        )
        joined += [
            sorted(halves[one] + halves[other], key=lambda link: link["link_no"])
            for one, other in pairs
        ]
        used = set(chain.from_iterable(pairs))
        halves = [half for position, half in enumerate(halves) if position not in used]
    return sorted(joined + halves, key=_first_number)
