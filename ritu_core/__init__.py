"""ritu audits and plans the channels of fixed microwave links. These names are its public API."""

from importlib import import_module
from typing import TYPE_CHECKING

from ritu_core._catalog.assembly import Plugin, Problem
from ritu_core._catalog.catalog import Catalog
from ritu_core._catalog.hookspecs import hookimpl
from ritu_core._catalog.loading import load_catalog
from ritu_core._cli.flags import flag_for as _flag_for
from ritu_core._errors import AmbiguousInput, InputError, PlanError, RituError
from ritu_core._hints import Option as _Option
from ritu_core._hints import Remark
from ritu_core._model.area import Area
from ritu_core._model.arrangement import Arrangement, Channel
from ritu_core._model.band import Band, ProtectedRange
from ritu_core._model.channel_formulas import Listed, Pairs, Singles
from ritu_core._model.derivation import Derivation
from ritu_core._model.document import Document, Erratum, Gap
from ritu_core._model.fields import FIELDS, units_of
from ritu_core._model.limit import Limit
from ritu_core._model.link import Clash, Group, Link
from ritu_core._model.lookup import Lookup
from ritu_core._model.parameter import Parameter
from ritu_core._model.reader import Extract, Files, Reader
from ritu_core._model.restriction import Restriction
from ritu_core._model.rule import Rule
from ritu_core._model.screen import Paths, Screen
from ritu_core._model.steps import Join, Resize, Restrict, Shift, Split
from ritu_core._output.files import Writer, replacing
from ritu_core._output.listings import arrangement_table, channel_table, lookup_table, rule_table
from ritu_core._output.table import Table
from ritu_core._units import MHZ, format_mhz

if TYPE_CHECKING:
    from ritu_core._catalog.validation import validate
    from ritu_core._engine.check import check
    from ritu_core._engine.findings import Finding
    from ritu_core._engine.reporting.report import Report, Result
    from ritu_core._ingest.from_records import links_from
    from ritu_core._ingest.link_list import LinkList
    from ritu_core._ingest.reading import read_links
    from ritu_core._network.network import Network
    from ritu_core._planning.assign.assign import assign
    from ritu_core._planning.assign.assignment import Assignment
    from ritu_core._planning.draft.drafting import Draft, draft
    from ritu_core._planning.suggest.advice import Advice, Slot, Suggestion, Use
    from ritu_core._planning.suggest.suggest import suggest
else:
    # Imported on first use: a look-up should not wait for the reader and the rules engine.
    _LAZY = {
        "_engine.check": ["check"],
        "_engine.findings": ["Finding"],
        "_engine.reporting.report": ["Report", "Result"],
        "_planning.draft.drafting": ["Draft", "draft"],
        "_planning.assign.assign": ["assign"],
        "_planning.assign.assignment": ["Assignment"],
        "_planning.suggest.advice": ["Advice", "Slot", "Suggestion", "Use"],
        "_planning.suggest.suggest": ["suggest"],
        "_catalog.validation": ["validate"],
        "_ingest.from_records": ["links_from"],
        "_network.network": ["Network"],
        "_ingest.link_list": ["LinkList"],
        "_ingest.reading": ["read_links"],
    }

    def __getattr__(name):
        for module, names in _LAZY.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__all__})


# Hints name options by their keyword, and only the command line knows the flags.
_Option.spelling = _flag_for


__all__ = [
    "FIELDS",
    "MHZ",
    "Advice",
    "AmbiguousInput",
    "Area",
    "Arrangement",
    "Assignment",
    "Band",
    "Catalog",
    "Channel",
    "Clash",
    "Derivation",
    "Document",
    "Draft",
    "Erratum",
    "Extract",
    "Files",
    "Finding",
    "Gap",
    "Group",
    "InputError",
    "Join",
    "Limit",
    "Link",
    "LinkList",
    "Listed",
    "Lookup",
    "Network",
    "Pairs",
    "Parameter",
    "Paths",
    "PlanError",
    "Plugin",
    "Problem",
    "ProtectedRange",
    "Reader",
    "Remark",
    "Report",
    "Resize",
    "Restrict",
    "Restriction",
    "Result",
    "RituError",
    "Rule",
    "Screen",
    "Shift",
    "Singles",
    "Slot",
    "Split",
    "Suggestion",
    "Table",
    "Use",
    "Writer",
    "arrangement_table",
    "assign",
    "channel_table",
    "check",
    "draft",
    "format_mhz",
    "hookimpl",
    "links_from",
    "load_catalog",
    "lookup_table",
    "read_links",
    "replacing",
    "rule_table",
    "suggest",
    "units_of",
    "validate",
]
