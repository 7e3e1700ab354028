"""This module defines a problem: its variables, hard and soft constraints, and resources."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ritu_core._graph import connected_components

Options = int  # A set of one variable's options: option n is bit n.
Solution = list[int]  # The option of each variable.

OPEN = -1  # In place of the option of the variable that is being chosen.


class Penalty(NamedTuple):
    """The cost of soft constraints. It counts once, and a lower goal outweighs all higher ones."""

    goal: int
    name: Hashable


class Combinations:
    """The table of a constraint. Each of its `sets` gives some options for every variable."""

    def __init__(self, sets: Iterable[tuple[Options, ...]]) -> None:
        self.sets = tuple(sets)
        self._completing: dict[tuple[int, ...], Options] = {}

    def completing(self, taken: tuple[int, ...]) -> Options:
        """Returns the options by which the one `OPEN` place would complete a combination."""
        if (options := self._completing.get(taken)) is None:
            own, options = taken.index(OPEN), 0
            for sets in self.matching(taken):
                options |= sets[own]
            self._completing[taken] = options
        return options

    def matching(self, taken: Sequence[int]) -> Sequence[tuple[Options, ...]]:
        found: Sequence[tuple[Options, ...]] = self.sets
        for place, option in enumerate(taken):
            if option != OPEN:
                bit = 1 << option
                found = [sets for sets in found if sets[place] & bit]
        return found


def combinations_of(marked: NDArray[np.bool_]) -> Combinations:
    """The options that a vector marks, or the pairs that a matrix does. Equal rows are joined."""
    if marked.ndim == 1:
        return Combinations([(set_of(marked),)] if marked.any() else [])
    rows: dict[bytes, Options] = defaultdict(int)
    packed = np.packbits(marked, axis=1, bitorder="little")
    for option in np.flatnonzero(marked.any(axis=1)).tolist():
        rows[packed[option].tobytes()] |= 1 << option
    return Combinations((own, int.from_bytes(others, "little")) for others, own in rows.items())


def set_of(marked: NDArray[np.bool_]) -> Options:
    return int.from_bytes(np.packbits(marked, bitorder="little").tobytes(), "little")


def members(options: Options) -> Iterator[int]:
    while options:
        lowest = options & -options
        yield lowest.bit_length() - 1
        options ^= lowest


class Resources:
    """By each resource's name, the options of a variable that are its `users`."""

    def __init__(self, users: Mapping[int, Options]) -> None:
        self.users = users

    @cached_property
    def by_option(self) -> dict[int, list[int]]:
        names = defaultdict(list)
        for name, users in self.users.items():
            for option in members(users):
                names[option].append(name)
        return names


class Constraint(NamedTuple):
    """Forbidden combinations of values. With a penalty the constraint is soft; without, hard."""

    variables: tuple[int, ...]
    table: Combinations
    penalty: Penalty | None = None
    reason: object = None  # For whoever must explain it.

    def is_broken(self, solution: Solution) -> bool:
        first = self.variables[0]
        return bool(self.ruled_out(first, solution) >> solution[first] & 1)

    def ruled_out(self, variable: int, solution: Solution) -> Options:
        """Returns the options by which this variable would break it, given the others."""
        taken = [OPEN if other == variable else solution[other] for other in self.variables]
        return self.table.completing(tuple(taken))


class ConstraintProblem:
    """Variables with their options and constraints.

    Option 0 is the fallback: no hard constraint may forbid that all variables take it. After the
    goals of the penalties comes a last one, to use the fewest different resources. Where all else
    is equal, an earlier option is better.
    """

    def __init__(self) -> None:
        self.allowed: list[Options] = []
        self.resources: list[Resources] = []
        self.constraints: list[list[Constraint]] = []  # By variable.
        self.penalties: dict[Penalty, list[Constraint]] = {}

    def __len__(self) -> int:
        return len(self.allowed)

    def add_variable(self, allowed: Options, resources: Resources) -> int:
        self.allowed.append(allowed)
        self.resources.append(resources)
        self.constraints.append([])
        return len(self) - 1

    def add(self, constraint: Constraint) -> None:
        variables, table, penalty, _ = constraint
        if not table.sets:
            return
        if penalty:
            self.penalties.setdefault(penalty, []).append(constraint)
        elif len(variables) == 1:
            self.allowed[variables[0]] &= ~table.completing((OPEN,))
        for variable in variables:
            self.constraints[variable].append(constraint)

    def incurs(self, penalty: Penalty, solution: Solution) -> bool:
        return any(constraint.is_broken(solution) for constraint in self.penalties.get(penalty, ()))

    def incurred(self, solution: Solution) -> list[Penalty]:
        return [penalty for penalty in self.penalties if self.incurs(penalty, solution)]

    def cost(self, solution: Solution) -> list[int]:
        """Returns the count of incurred penalties for each goal. Resources do not count."""
        counts = Counter(penalty.goal for penalty in self.incurred(solution))
        return [counts[goal] for goal in self.goals()]

    def goals(self) -> list[int]:
        return sorted({penalty.goal for penalty in self.penalties})

    def resources_of(self, variable: int, option: int) -> list[int]:
        return self.resources[variable].by_option.get(option, [])

    def uses(self, solution: Solution) -> Counter[int]:
        return Counter(name for taken in enumerate(solution) for name in self.resources_of(*taken))

    def within(self, variable: int, names: set[int]) -> Options:
        """The allowed options that use no other resource than these."""
        options = self.allowed[variable]
        for name, users in self.resources[variable].users.items():
            if name not in names:
                options &= ~users
        return options

    def components(self, *, sharing_resources: bool = False) -> list[list[int]]:
        """Returns the sets of variables that no constraint or penalty connects to each other."""
        hyperedges: list[Iterable[int]] = [c.variables for own in self.constraints for c in own]
        hyperedges += ([v for c in some for v in c.variables] for some in self.penalties.values())
        if sharing_resources:
            users = defaultdict(list)
            for variable, resources in enumerate(self.resources):
                for name in resources.users:
                    users[name].append(variable)
            hyperedges += users.values()
        return _connected(len(self), hyperedges)


def _connected(count: int, hyperedges: Iterable[Iterable[int]]) -> list[list[int]]:
    """The connected components of the variables, where each hyperedge joins some of them."""
    edges = [(first, other) for first, *others in hyperedges for other in others]
    one, other = np.array(edges, dtype=np.intp).reshape(-1, 2).T
    components = defaultdict(list)
    for variable, root in enumerate(connected_components(count, one, other).tolist()):
        components[root].append(variable)
    return list(components.values())
