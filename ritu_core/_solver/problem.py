"""Variables, the combinations of their options that are forbidden or costly, and resources."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ritu_core._graph import connected_components

Options = int  # A set of one variable's options: option n is bit n.
Solution = list[int]  # The option of each variable.

_OPEN = -1


class Penalty(NamedTuple):
    """Counts once, however many constraints incur it. A lower goal outweighs all higher ones."""

    goal: int
    name: Hashable


class Combinations:
    """A table whose `sets` each give some options for every variable. Constraints can share one."""

    def __init__(self, sets: Iterable[tuple[Options, ...]]) -> None:
        self.sets = tuple(sets)
        self._completing: dict[tuple[int, ...], Options] = {}

    def completing(self, taken: tuple[int, ...]) -> Options:
        """The options by which the one open place would complete a combination."""
        if (options := self._completing.get(taken)) is None:
            own, options = taken.index(_OPEN), 0
            for sets in self.matching(taken):
                options |= sets[own]
            self._completing[taken] = options
        return options

    def matching(self, taken: Sequence[int]) -> Sequence[tuple[Options, ...]]:
        found: Sequence[tuple[Options, ...]] = self.sets
        for place, option in enumerate(taken):
            if option != _OPEN:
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
    """By each resource's name, the options that are its `users`. Variables can share one."""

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
    """Broken if the variables take one of the table's combinations. Without a penalty, never."""

    variables: tuple[int, ...]
    table: Combinations
    penalty: Penalty | None = None
    reason: object = None  # For whoever must explain it.

    def is_broken(self, plan: Solution) -> bool:
        first = self.variables[0]
        return bool(self.ruled_out(first, plan) >> plan[first] & 1)

    def ruled_out(self, variable: int, plan: Solution) -> Options:
        """The options by which this variable would break it, if the others keep to the plan."""
        taken = [_OPEN if other == variable else plan[other] for other in self.variables]
        return self.table.completing(tuple(taken))


class Problem:
    """Option 0 is a variable's last resort: no constraint may forbid that all take it.

    After the goals of the penalties comes the last one: to use the fewest different resources.
    Where all else is equal, an earlier option is better.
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
            self.allowed[variables[0]] &= ~table.completing((_OPEN,))
        for variable in variables:
            self.constraints[variable].append(constraint)

    def incurs(self, penalty: Penalty, plan: Solution) -> bool:
        return any(constraint.is_broken(plan) for constraint in self.penalties.get(penalty, ()))

    def incurred(self, plan: Solution) -> list[Penalty]:
        return [penalty for penalty in self.penalties if self.incurs(penalty, plan)]

    def cost(self, plan: Solution) -> list[int]:
        """Goal by goal, without the resources."""
        counts = Counter(penalty.goal for penalty in self.incurred(plan))
        return [counts[goal] for goal in self.goals()]

    def goals(self) -> list[int]:
        return sorted({penalty.goal for penalty in self.penalties})

    def resources_of(self, variable: int, option: int) -> list[int]:
        return self.resources[variable].by_option.get(option, [])

    def uses(self, plan: Solution) -> Counter[int]:
        return Counter(name for taken in enumerate(plan) for name in self.resources_of(*taken))

    def within(self, variable: int, names: set[int]) -> Options:
        """The allowed options that use no other resource than these."""
        options = self.allowed[variable]
        for name, users in self.resources[variable].users.items():
            if name not in names:
                options &= ~users
        return options

    def pieces(self, *, sharing_resources: bool = False) -> list[list[int]]:
        """The sets of variables that no constraint or penalty ties to each other."""
        ties: list[Iterable[int]] = [c.variables for own in self.constraints for c in own]
        ties += ([v for c in some for v in c.variables] for some in self.penalties.values())
        if sharing_resources:
            users = defaultdict(list)
            for variable, resources in enumerate(self.resources):
                for name in resources.users:
                    users[name].append(variable)
            ties += users.values()
        return _connected(len(self), ties)


class Part(Problem):
    """What is left to choose for some variables, numbered anew, while all others keep to a plan."""

    def __init__(self, whole: Problem, variables: Sequence[int], plan: Solution) -> None:
        super().__init__()
        self._variables, self._whole_plan = variables, plan
        self.plan = [plan[variable] for variable in variables]
        places = {v: self.add_variable(whole.allowed[v], whole.resources[v]) for v in variables}
        own = [
            constraint
            for variable in variables
            for constraint in whole.constraints[variable]
            if variable == next(v for v in constraint.variables if v in places)
        ]
        lost = {
            penalty
            for penalty in {constraint.penalty for constraint in own}
            for c in (whole.penalties[penalty] if penalty else ())
            if places.keys().isdisjoint(c.variables) and c.is_broken(plan)
        }
        for constraint in own:
            if constraint.penalty not in lost:
                self.add(_inside(constraint, places, plan))

    def adopt(self) -> None:
        """Make its plan that of the whole."""
        for variable, option in zip(self._variables, self.plan, strict=True):
            self._whole_plan[variable] = option


def _inside(constraint: Constraint, places: dict[int, int], plan: Solution) -> Constraint:
    variables, table, penalty, reason = constraint
    inside = [variable for variable in variables if variable in places]
    if len(inside) == 1 < len(variables):
        options = constraint.ruled_out(inside[0], plan)
        table = Combinations([(options,)] if options else [])
    elif len(inside) < len(variables):
        taken = [_OPEN if variable in places else plan[variable] for variable in variables]
        table = Combinations(
            tuple(options for options, one in zip(sets, taken, strict=True) if one == _OPEN)
            for sets in table.matching(taken)
        )
    return Constraint(tuple([places[variable] for variable in inside]), table, penalty, reason)


def _connected(count: int, ties: Iterable[Iterable[int]]) -> list[list[int]]:
    """The connected components of the variables, where each tie joins some of them."""
    edges = [(first, other) for first, *others in ties for other in others]
    one, other = np.array(edges, dtype=np.intp).reshape(-1, 2).T
    components = defaultdict(list)
    for variable, root in enumerate(connected_components(count, one, other).tolist()):
        components[root].append(variable)
    return list(components.values())
