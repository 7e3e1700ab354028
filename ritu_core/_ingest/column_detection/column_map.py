"""A `ColumnMap` maps fields to the columns of a sheet. Detection builds it up step by step."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ritu_core._errors import quoted
from ritu_core._hints import Hint, Option, Remark
from ritu_core._ingest.column_detection.headings import CLEAR, ColumnPart, matches_of
from ritu_core._ingest.column_detection.named_columns import ambiguity, position_named
from ritu_core._ingest.column_detection.phrases import Tag, tags_in
from ritu_core._ingest.column_detection.samples import Samples
from ritu_core._ingest.sheet import Sheet
from ritu_core._model.fields import ESSENTIAL, FIELDS, FREQUENCY_FIELDS, carrier_of

# Taking the wrong one of two columns for these would give wrong findings, so the user is asked.
_ASKED_ABOUT = (*FREQUENCY_FIELDS, "width", "site", "far_site", "polarization")


class ColumnCandidate(NamedTuple):
    rank: int
    position: int
    part: ColumnPart


class ColumnMap:
    """Which column holds which field, and the candidates for the fields that are still open.

    `wanted` has the columns that the user named. With `guess` false, a column is known by its
    heading alone. `first_end` is the number by which the headings call the first end: 0 or 1.
    """

    def __init__(self, sheet: Sheet, wanted: Mapping[str, str | int], *, guess: bool) -> None:
        self.sheet, self.guess = sheet, guess
        self.samples = Samples(sheet)
        self.positions: dict[str, int] = {}  # By field; further carriers have tx_2 and so on.
        # By field, the further columns that it is spread over, by their position.
        self.parts: dict[str, dict[int, ColumnPart]] = defaultdict(dict)
        self.declined: set[str] = set()  # The user said that no column holds these.
        self.tentative: set[str] = set()  # Guessed, and kept only if their cells read.
        self.remarks: list[str] = []
        for field, column in wanted.items():
            if (position := position_named(sheet, field, str(column))) is not None:
                self.positions[field] = position
            else:
                self.declined.add(field)
        self.named = dict(self.positions)
        from_zero = any(
            Tag("number", "0") in tags_in(heading) and matches_of(heading, 0)
            for heading in sheet.header
        )
        self.first_end = 0 if from_zero else 1
        self._candidates: dict[str, list[ColumnCandidate]] = defaultdict(list)
        for position, heading in enumerate(sheet.header if sheet.has_header else ()):
            for field, rank, part in matches_of(heading, self.first_end):
                self._candidates[field].append(ColumnCandidate(rank, position, part))

    def heading(self, field: str) -> str:
        return self.sheet.header[self.positions[field]]

    def part(self, field: str, part: ColumnPart) -> int | None:
        """The position of the column that holds this part of a field."""
        return next((at for at, held in self.parts[field].items() if held is part), None)

    def set_part(self, field: str, part: ColumnPart, position: int) -> None:
        others = {at: held for at, held in self.parts[field].items() if held is not part}
        self.parts[field] = others | {position: part}

    def carrier_numbers(self) -> list[int]:
        """The numbers, from 1, of the carriers that have columns of their own."""
        return sorted({1, *(n for field, n in map(carrier_of, self.positions) if field == "tx")})

    def is_open(self, field: str) -> bool:
        """Whether a field has no column yet, and may still get one."""
        return field not in self.positions and field not in self.declined

    def used(self) -> set[int]:
        """A column that the user named for a plugin's field can still serve one of ritu's."""
        own = (p for f, p in self.positions.items() if carrier_of(f)[0] in FIELDS)
        return {*own, *(p for field in self.positions for p in self.parts[field])}

    def free(self) -> list[int]:
        """The positions of the columns that no field uses yet."""
        used = self.used()
        return [position for position in range(len(self.sheet.header)) if position not in used]

    def fields_with_candidates(self) -> list[str]:
        return [field for field, candidates in self._candidates.items() if candidates]

    def candidates(
        self, field: str, parts: Iterable[ColumnPart] = (ColumnPart.WHOLE, ColumnPart.CODE)
    ) -> list[ColumnCandidate]:
        """The free columns whose headings may name a field, or a part of it; the surest first."""
        used = self.used()
        return sorted(
            c for c in self._candidates[field] if c.part in parts and c.position not in used
        )

    def pick(self, field: str, candidates: list[ColumnCandidate]) -> None:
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
                raise ambiguity(self.sheet, field, problem, rivals)
            hint = Hint("Choose one with {}.", Option("columns", f"{field}=POSITION"))
            self.remarks.append(Remark(f"{problem} None is used.", hint))
            return
        self.positions[field] = best.position
        is_sure = plain == "tx" or (plain in ("rx", "width") and best.rank <= CLEAR)
        if not is_sure:
            self.tentative.add(field)

    def infer_from_cells(self, field: str, position: int) -> None:
        self.positions[field] = position
        cause = f"Took {field} from {quoted(self.sheet.label(position))}, judging by its cells."
        hint = Hint("If it is not, give {}", Option("columns", f"{field}=..."))
        self.remarks.append(Remark(cause, hint))

    def may_drop(self, field: str) -> bool:
        """Whether to leave a column unused if it mostly does not read."""
        return field in self.tentative or carrier_of(field)[0] not in (
            *ESSENTIAL,
            *FREQUENCY_FIELDS,
        )
