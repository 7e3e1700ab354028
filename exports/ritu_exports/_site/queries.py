"""These are the named queries. Their parameters arrive as text, and each uses an index."""

from typing import NamedTuple


class Query(NamedTuple):
    title: str
    description: str
    example: dict[str, str]
    sql: str


def _megahertz(parameter: str) -> str:
    # CAST alone stops at a decimal comma, and would answer for another frequency.
    return f"CAST(replace(replace(:{parameter}, ' ', ''), ',', '.') AS REAL)"


def _document_ids(parameter: str) -> str:
    typed = f"lower(trim(:{parameter}))"
    return f"({typed}, replace(replace({typed}, 'itu-r ', ''), 'f.', 'f'))"


_CHANNELS = """SELECT
  d.name AS document, c.arrangement_id AS arrangement, c.channel, c.half, c.centre_mhz,
  c.width_mhz, c.mate_mhz, c.duplex_mhz, a.kind, a.clause, a.evidence, d.caveat
FROM channels AS c
JOIN arrangements AS a ON a.id = c.arrangement_id
JOIN documents AS d ON d.id = a.document_id"""

QUERIES = {
    "channels_at_frequency": Query(
        "Channels at a frequency",
        "Channels and pattern points centred within 1 kHz of a frequency in MHz.",
        {"mhz": "14515"},
        # The half hertz allows for the rounding of floats.
        f"""{_CHANNELS}
WHERE c.centre_mhz
  BETWEEN {_megahertz("mhz")} - 0.0010005
  AND {_megahertz("mhz")} + 0.0010005
ORDER BY c.centre_mhz, c.id""",
    ),
    "channels_in_range": Query(
        "Channels in a range",
        "Channels and pattern points centred between two frequencies in MHz, both included.",
        {"low_mhz": "14470", "high_mhz": "14500"},
        f"""{_CHANNELS}
WHERE c.centre_mhz
  BETWEEN {_megahertz("low_mhz")}
  AND {_megahertz("high_mhz")}
ORDER BY c.centre_mhz, c.id""",
    ),
    "channels_by_duplex": Query(
        "Channels by duplex spacing",
        "Pairs with this duplex spacing in MHz, each under its lower channel.",
        {"duplex_mhz": "728"},
        f"""{_CHANNELS}
WHERE c.duplex_mhz = {_megahertz("duplex_mhz")}
  AND c.half = 'lower'
ORDER BY c.id""",
    ),
    "overlaps": Query(
        "Overlaps between two plans",
        "The channels of two arrangements, given by id, that share spectrum. Those that only "
        "touch do not, and a channel of no stated width counts as its centre alone.",
        {"first": "f387-13-r1.1", "second": "f387-13-a4-28-d530"},
        """SELECT
  one.channel AS first_channel, one.centre_mhz AS first_centre_mhz,
  two.channel AS second_channel, two.centre_mhz AS second_centre_mhz,
  (two.centre_hz - one.centre_hz) / 1e6 AS offset_mhz,
  min(
    one.width_mhz, two.width_mhz,
    round((one.width_mhz + two.width_mhz) / 2 - abs(two.centre_hz - one.centre_hz) / 1e6, 6)
  ) AS overlap_mhz
FROM channels AS one
JOIN arrangements AS a ON a.id = lower(trim(:second))
JOIN channels AS two ON two.arrangement_id = a.id
  AND two.centre_mhz
    BETWEEN one.centre_mhz - (ifnull(one.width_mhz, 0) + ifnull(a.width_mhz, 0)) / 2
    AND one.centre_mhz + (ifnull(one.width_mhz, 0) + ifnull(a.width_mhz, 0)) / 2
WHERE one.arrangement_id = lower(trim(:first))
  AND 2 * abs(two.centre_hz - one.centre_hz)
    < max(round((ifnull(one.width_mhz, 0) + ifnull(two.width_mhz, 0)) * 1e6), 1)
ORDER BY one.centre_mhz, two.centre_mhz""",
    ),
    "added_in_edition": Query(
        "What an edition added",
        "Channels of the new document for which the old has none of the same centre, width and "
        "mate. Give two document ids; swap them to see what was dropped.",
        {"old": "f387-9", "new": "f387-13"},
        f"""{_CHANNELS}
WHERE a.document_id IN {_document_ids("new")}
  AND EXISTS (SELECT 1 FROM documents WHERE id IN {_document_ids("old")})
  AND NOT EXISTS (
    SELECT 1 FROM channels AS was
    CROSS JOIN arrangements AS plan ON plan.id = was.arrangement_id
    WHERE was.centre_mhz = c.centre_mhz
      AND was.width_mhz IS c.width_mhz AND was.mate_mhz IS c.mate_mhz
      AND plan.document_id IN {_document_ids("old")}
  )
ORDER BY c.arrangement_id, c.centre_mhz""",
    ),
}
