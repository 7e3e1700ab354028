"""The columns chosen so far, and how the best of several is picked."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ritu_core._errors import quoted
from ritu_core._ingest.column_detection.headings import CLEAR, meanings_of
from ritu_core._ingest.column_detection.named_columns import doubt, position_named
from ritu_core._ingest.column_detection.phrases import Tag, tags_in
from ritu_core._ingest.column_detection.samples import Samples
from ritu_core._ingest.sheet import Sheet
from ritu_core._model.fields import ESSENTIAL, FIELDS, FREQUENCY_FIELDS, carrier_of
from ritu_core._parsing.doubt import Remark

# Taking the wrong one of two columns for these would give wrong findings, so the user is asked.
_ASKED_ABOUT = (*FREQUENCY_FIELDS, "width", "site", "far_site", "polarization")


class Candidate(NamedTuple):
    rank: int
    position: int
    part: str


class ColumnMap:
    """With `guess` false, a column is known by its heading alone."""

    def __init__(self, sheet: Sheet, wanted: Mapping[str, str | int], *, guess: bool) -> None:
        self.sheet, self.guess = sheet, guess
        self.samples = Samples(sheet)
        self.positions: dict[str, int] = {}  # By field; further carriers have tx_2 and so on.
        self.parts: dict[str, dict[str, int]] = defaultdict(dict)  # Such as a field's "unit".
        self.declined: set[str] = set()  # The user said that no column holds these.
        self.on_trial: set[str] = set()  # Guessed, and kept only if their cells read.
        self.remarks: list[str] = []
        for field, column in wanted.items():
            if (position := position_named(sheet, field, str(column))) is not None:
                self.positions[field] = position
            else:
                self.declined.add(field)
        self.named = dict(self.positions)
        from_zero = any(
            Tag("number", "0") in tags_in(heading) and meanings_of(heading, 0)
            for heading in sheet.header
        )
        self.first_end = 0 if from_zero else 1
        self._candidates: dict[str, list[Candidate]] = defaultdict(list)
        for position, heading in enumerate(sheet.header if sheet.has_header else ()):
            for field, rank, part in meanings_of(heading, self.first_end):
                self._candidates[field].append(Candidate(rank, position, part))

    def heading(self, field: str) -> str:
        return self.sheet.header[self.positions[field]]

    def is_open(self, field: str) -> bool:
        return field not in self.positions and field not in self.declined

    def used(self) -> set[int]:
        """A column that the user named for a plugin's field can still serve one of ritu's."""
        own = (p for f, p in self.positions.items() if carrier_of(f)[0] in FIELDS)
        return {*own, *(p for field in self.positions for p in self.parts[field].values())}

    def free(self) -> list[int]:
        used = self.used()
        return [position for position in range(len(self.sheet.header)) if position not in used]

    def fields_with_candidates(self) -> list[str]:
        return [field for field, candidates in self._candidates.items() if candidates]

    def candidates(self, field: str, parts: Iterable[str] = ("", "number")) -> list[Candidate]:
        """The free columns whose headings may name a field, or a part of it; the surest first."""
        used = self.used()
        return sorted(
            c for c in self._candidates[field] if c.part in parts and c.position not in used
        )

    def pick(self, field: str, candidates: list[Candidate]) -> None:
        """Take the surest of them, unless another that is as sure says something else."""
        if not candidates or not self.is_open(field):
            return
        if len(candidates) > 1:
            candidates = [c for c in candidates if self.samples.texts(c.position)] or candidates
        best, plain = candidates[0], carrier_of(field)[0]
        # 'TX' and 'TX frequency' are equally good names for it.
        level = max(best.rank, CLEAR) if plain in ("tx", "rx") else best.rank
        rivals = [c.position for c in candidates if c.rank <= level]
        if field != "id" and any(self.samples.differ(rivals[0], other) for other in rivals[1:]):
            problem = f"{self.sheet.name} has {len(rivals)} columns that may hold {field}."
            if plain in _ASKED_ABOUT:
                raise doubt(self.sheet, field, problem, rivals)
            cure = f"Choose one with --column {field}=POSITION."
            self.remarks.append(Remark(f"{problem} None is used.", cure))
            return
        self.positions[field] = best.position
        is_sure = plain == "tx" or (plain in ("rx", "width") and best.rank <= CLEAR)
        if not is_sure:
            self.on_trial.add(field)

    def take_by_cells(self, field: str, position: int) -> None:
        self.positions[field] = position
        cause = f"Took {field} from {quoted(self.sheet.label(position))}, judging by its cells."
        self.remarks.append(Remark(cause, f"If it is not, give --column {field}=..."))

    def may_drop(self, field: str) -> bool:
        """Whether to leave a column unused if it mostly does not read."""
        return field in self.on_trial or carrier_of(field)[0] not in (*ESSENTIAL, *FREQUENCY_FIELDS)
