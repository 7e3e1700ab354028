import dataclasses
import datetime
from collections import namedtuple
from decimal import Decimal
from types import SimpleNamespace

import attrs
import pytest

from read_lists import faults, texts, values
from ritu_core import InputError, links_from


@pytest.mark.parametrize(
    "kind",
    [
        dict,
        SimpleNamespace,
        namedtuple("Link", ["site", "tx_mhz", "owner"]),
        dataclasses.make_dataclass("Link", ["site", "tx_mhz", "owner"]),
        attrs.make_class("Link", ["site", "tx_mhz", "owner"], slots=True),
    ],
)
def test_kinds_of_record(kind):
    links = links_from(iter([kind(site="Oak", tx_mhz=7747.7, owner=["x"])]))
    assert links.header == ("site", "tx_mhz", "owner")
    assert (list(links.rows[0]), list(links.row_numbers)) == (["Oak", 7747.7, ["x"]], [1])
    assert (values(links, "tx_hz"), texts(links, "site")) == ([7_747_700_000], ["Oak"])


@pytest.mark.parametrize(
    ("tx", "hz"),
    [
        (14.515, 14_515_000),
        ("14.515", 14_515_000),
        (Decimal("7592.5"), 7_592_500_000),
        ("14,515 GHz", 14_515_000_000),
        (14_515_000, None),
        (10**5000, None),
        (float("nan"), None),
        (True, None),
    ],
    ids=range(8),
)
def test_no_unit_is_guessed(tx, hz):
    links = links_from([{"tx": tx}])
    assert (values(links, "tx_hz"), bool(faults(links))) == ([hz], hz is None)


def test_records_may_differ_in_their_keys():
    links = links_from([{"tx": 10715}, {"tx": 10715, "carriers": [10705, 10725], "agreed": False}])
    assert values(links, "carriers") == [None, [10_705_000_000, 10_725_000_000]]
    assert values(links, "agreed") == [None, False]


def test_no_records():
    links = links_from([])
    assert (len(links.rows), len(links._links), links._texts("site")) == (0, 0, None)


@pytest.mark.parametrize("records", ["links.csv", {"tx": 14515}, [14515], [{}], [{"a": 1, "b": 2}]])
def test_what_is_no_list_of_links(records):
    with pytest.raises(InputError):
        links_from(records)


@pytest.mark.parametrize("library", ["polars", "pandas"])
def test_data_frames(library):
    frame = pytest.importorskip(library).DataFrame(
        {
            "Link ID": [1, 2, 3],
            "Site A": ["Oak", None, "Elm"],
            "Tx Freq (GHz)": [14.515, 7.7477, float("nan")],
            "agreed": [True, False, None],
            "date": [datetime.datetime(2031, 1, 30), None, None],
        }
    )
    links = links_from(frame)
    assert values(links, "tx_hz") == [14_515_000_000, 7_747_700_000, None]
    assert (texts(links, "id"), texts(links, "site")) == (["1", "2", "3"], ["Oak", None, "Elm"])
    assert values(links, "agreed") == [True, False, None]
    assert values(links, "date") == [datetime.date(2031, 1, 30), None, None]
    assert list(links_from(frame, where="Site A!=Oak", skip_unassigned=True).row_numbers) == [2]
