"""These texts describe each table and column. The site and docs/database.md show them."""

from typing import NamedTuple


class About(NamedTuple):
    description: str
    columns: dict[str, str]
    facets: tuple[str, ...] = ()


_ARRANGEMENT = "The arrangement's id"
_DOCUMENT = "The document's id"
_BAND = "The band's id"
_RULE = "The rule's id"
_CLAUSE = "Where in the document it stands"
_KIND = "paired, unpaired, or pattern for a homogeneous pattern"
_EVIDENCE = (
    "stated (printed in the text), repaired (see errata), inferred, "
    "or secondary (from a copy of the plan)"
)
_WIDTH = "The width of a channel; empty where the text states none"
_CAVEAT = "What to know before relying on the document"
_EDGES = {"low_mhz": "The lower edge", "high_mhz": "The upper edge"}
_SEVERITY = "error, warning or note"
_CHANNEL = {
    "channel": "The label in the text: 3 in the lower half, 3' in the upper",
    "half": "lower or upper; empty if unpaired",
    "centre_mhz": "The centre frequency",
    "width_mhz": _WIDTH,
    "mate_channel": "The label of the other channel of the pair",
    "mate_mhz": "The centre frequency of the other channel of the pair",
    "duplex_mhz": "The distance to the mate",
    "polarization": "In an alternated plan, H(V) or V(H): neighbours differ, and either may be H",
    "antenna_group": "Which preferred set for one antenna holds the channel, from 1",
    "local_oscillator_mhz": "The preferred local oscillator, where the text gives one",
}

CATALOG = {
    "channel_list": About(
        "Every centre frequency, with its document and clause. Start here.",
        {
            "document": "The document as it is cited, such as ITU-R F.387-13",
            "arrangement": _ARRANGEMENT,
            **_CHANNEL,
            "kind": _KIND,
            "band": "The band's name",
            "clause": _CLAUSE,
            "evidence": _EVIDENCE,
            "caveat": _CAVEAT,
        },
        ("document", "band", "width_mhz"),
    ),
    "documents": About(
        "One row for each edition of a recommendation or national plan.",
        {
            "id": "The permanent id, such as f387-13",
            "name": "The document as it is cited",
            "publisher": "Who issued it",
            "number": "Its number, without the edition",
            "edition": "The edition, where known",
            "date": "The year, or year and month, of the edition",
            "title": "What it is about",
            "country": "The country of a national plan",
            "superseded_by": "The later edition, where known",
            "source": "Where the figures were taken from",
            "caveat": _CAVEAT,
            "partial": "1 if only some of its arrangements are held",
        },
        ("publisher",),
    ),
    "bands": About(
        "The bands that arrangements divide. Several may share a name.",
        {
            "id": "The permanent id",
            "name": "The usual name, such as 15 GHz",
            "low_mhz": "The lower edge of the lowest part",
            "high_mhz": "The upper edge of the highest part",
            "edges_stated": "0 if the text gives no edges, and these are drawn around the channels",
        },
        ("name",),
    ),
    "band_parts": About(
        "The one or more ranges that make up a band.", {"band_id": _BAND, **_EDGES}
    ),
    "protected_ranges": About(
        "Ranges in or beside a band that another service uses.",
        {"band_id": _BAND, **_EDGES, "reason": "What is protected", "clause": "Who says so"},
    ),
    "arrangements": About(
        "One row for each table of channels that a clause defines.",
        {
            "id": "The permanent id, which names document, edition and clause",
            "document_id": _DOCUMENT,
            "band_id": _BAND,
            "clause": _CLAUSE,
            "title": "A short description",
            "kind": _KIND,
            "evidence": _EVIDENCE,
            "width_mhz": _WIDTH,
            "channels": "How many channels it has; a pair counts once",
            "step_mhz": "The distance between the closest centres of one half",
            "duplex_mhz": "The distance from a channel to its mate, if the same for every pair",
            "xs_mhz": "XS: the distance between the closest centres of one half and polarization",
            "ys_mhz": "YS: the distance between the closest go and return centres",
            "z1s_mhz": "Z1S: from the lower band edge to the lowest centre",
            "z2s_mhz": "Z2S: from the highest centre to the upper band edge",
            "polarization": "alternated, co-channel or single, where the text says",
            "formula": "The formula, with the values of its parameters",
            "derived_from": "The id of the arrangement that this one was made from",
            "note": "Anything else to know",
            "oddities": "Misprints and other oddities of the published plan, one on each line",
        },
        ("document_id", "width_mhz", "evidence"),
    ),
    "parameters": About(
        "The values in a formula that can be changed, such as f0 and N.",
        {
            "arrangement_id": _ARRANGEMENT,
            "name": "The name in the text",
            "value": "The value that the channels here were computed with",
            "preferred": "The value that the text prefers",
            "lowest": "The lowest value allowed",
            "highest": "The highest value allowed",
            "unit": "MHz; empty for a count",
            "meaning": "What it stands for",
        },
        ("name",),
    ),
    "channels": About(
        "One row for each centre frequency: both halves, and the points of patterns.",
        {
            "id": "The row's number, which may differ in another export",
            "arrangement_id": _ARRANGEMENT,
            "number": "n; for a subdivided or joined channel, the n of its first parent",
            "centre_hz": "The centre frequency in whole hertz, for exact arithmetic",
            **_CHANNEL,
        },
        ("half", "width_mhz", "duplex_mhz"),
    ),
    "rules": About(
        "What a check holds links to, beyond lying on a channel.",
        {
            "id": "The permanent id, as findings give it",
            "document_id": "The document's id; empty for engineering practice",
            "clause": _CLAUSE,
            "severity": _SEVERITY,
            "scope": "What it judges: a link, hop, antenna, site or pair of links",
            "needs": "The fields that a link list must have for it to run",
            "summary": "What it asks",
        },
        ("severity", "scope", "document_id"),
    ),
    "arrangement_rules": About(
        "Which rules hold in which arrangement.",
        {"arrangement_id": _ARRANGEMENT, "rule_id": _RULE},
    ),
    "rule_bands": About(
        "The ranges in which a rule holds for every link, on a channel or not.",
        {"rule_id": _RULE, **_EDGES},
    ),
    "limits": About(
        "The figures of the rules that are plain limits. A rule written in Python has no row.",
        {
            "rule_id": _RULE,
            "min_length_km": "The shortest path",
            "max_eirp_dbw": "The highest EIRP",
            "max_width_mhz": "The greatest width",
            "min_gain_dbi": "The lowest antenna gain",
            "closed_from": "The date from which there are no new links",
            "area": "The circle or polygon in which it holds; empty for everywhere",
            "only_on": "The ranges, centres or channels on which it holds; empty for all",
            "reason": "Why",
        },
    ),
    "settings": About(
        "Values that rules work with, such as the thresholds of the interference screen.",
        {
            "document_id": "The document that sets it while selected; empty for the default",
            "name": "The setting's name, with its unit",
            "value": "Its value, if that is a number; empty if the rule works it out",
            "text": "Its value, if that is text",
        },
    ),
    "severities": About(
        "The levels that a document gives to rules of engineering practice while it is selected.",
        {"document_id": _DOCUMENT, "rule": _RULE, "severity": _SEVERITY},
    ),
    "errata": About(
        "Places where a text is read otherwise than it is printed, or doubted.",
        {
            "document_id": _DOCUMENT,
            "arrangement_id": "The arrangement's id; empty if it concerns the whole document",
            "clause": _CLAUSE,
            "printed": "What the copy has",
            "used": "What is used instead",
            "reason": "Why",
        },
        ("document_id",),
    ),
    "gaps": About(
        "Plans that a document has and this database lacks.",
        {"document_id": _DOCUMENT, "clause": _CLAUSE, "description": "What is missing"},
        ("document_id",),
    ),
    "stored_catalog": About(
        "The plans as data, from which ritu's own pages are made. Not meant for queries.",
        {"json": "The whole catalog, in one row"},
    ),
}

REPORT = {
    "links": About(
        "One row for each row of the audited list: its own columns, and then these.",
        {
            "row": "The row's number in the list, as a spreadsheet shows it",
            "status": "match, too_wide, wrong_mate, on_pattern, off_plan, not_covered, unreadable",
            "severity": "That of the row's worst finding; empty if it has none",
            "arrangement": "The id of the arrangement that fits best",
            "channel": "The channel's label there",
            "clause": "The document and clause of that arrangement",
            "evidence": _EVIDENCE,
            "findings": "All the row's findings, worst first",
            "also_fits": "Other arrangements and channels that fit",
        },
        ("status", "severity", "arrangement"),
    ),
    "findings": About(
        "One row for each fault or remark of the audit.",
        {
            "id": "The finding's number",
            "row": "The row of the list that it concerns",
            "status": "That row's status",
            "severity": _SEVERITY,
            "rule": "A rule's id, or the status of a row that fits no channel",
            "message": "What was found",
            "clause": "The document and clause behind it",
        },
        ("status", "rule", "severity"),
    ),
    "pairs": About(
        "Each transmitter that may disturb a receiver, with the terms of the sum. A screen from "
        "another plugin has other terms.",
        {
            "rule": _RULE,
            "severity": _SEVERITY,
            "victim": "The link that is disturbed",
            "receiver_site": "Where it receives",
            "interferer": "The link that disturbs it",
            "transmitter_site": "Where that transmits",
            "margin_db": "Minus the loss that would clear the finding",
            "victim_mhz": "The frequency received",
            "interferer_mhz": "The frequency transmitted",
            "distance_km": "From the transmitter to the receiver",
            "tx_off_axis_deg": "How far the transmitter's antenna points past the receiver",
            "rx_off_axis_deg": "How far the receiver's antenna points past the transmitter",
            "ci_db": "C/I: carrier_dbm less interference_dbm",
            "in_db": "I/N: interference_dbm less noise_dbm",
            "power_dbm": "The interferer's power",
            "tx_gain_dbi": "Its antenna's gain towards the receiver",
            "rx_gain_dbi": "The victim's antenna's gain towards the transmitter",
            "free_space_db": "The loss in free space",
            "gas_db": "The loss in the air",
            "rejection_db": "The loss by the distance between the channels",
            "polarization_db": "The loss by crossed polarizations",
            "extra_loss_db": "The loss given for a blocked path",
            "interference_dbm": "The power and both gains, less the five losses",
            "carrier_dbm": "The wanted signal",
            "noise_dbm": "The receiver's noise",
            "min_ci_db": "The least C/I that holds here",
            "max_in_db": "The most I/N that holds here",
            "tx_peak_dbi": "The peak gain of the interferer's antenna",
            "rx_peak_dbi": "The peak gain of the victim's antenna",
            "victim_width_mhz": "The victim's width",
            "interferer_width_mhz": "The interferer's width",
            "same_transmitter_site": "1 if both signals come from one site",
            "defaults": "The inputs that the list did not give",
            "victim_row": "The victim's row in the list",
            "interferer_row": "The interferer's row in the list",
        },
        ("rule", "receiver_site", "defaults"),
    ),
    "notices": About(
        "What to know before trusting the audit: what was read and how, which rules did not run.",
        {"notice": "One such statement"},
    ),
}
