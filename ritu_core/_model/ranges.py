"""This module parses the "where" of a formula, as in `a = 2688; n = 1..N; m = 1, 2, 4`."""

from collections.abc import Mapping

from ritu_core._errors import PlanError, quoted
from ritu_core._model.formula import ONE, evaluate

INDEX_NAMES = ("n", "m", "p")
MAX_CHANNELS = 20_000
LONGEST_WHERE = 1000


def check_count(count: int) -> None:
    if count > MAX_CHANNELS:
        raise PlanError(
            f"{count:,} channels are more than the {MAX_CHANNELS:,} that one arrangement may "
            "have in a half. Check the range of n, or divide the plan."
        )


def whole_numbers(text: str, values: Mapping[str, int]) -> list[int]:
    """The numbers of a list such as `1..4, 7, N`, in the order given."""
    numbers: list[int] = []
    for item in text.split(","):
        first, dots, last = item.partition("..")
        start = _whole(first, text, values)
        stop = _whole(last, text, values) if dots else start
        if stop < start:
            raise PlanError(f"The range {quoted(item.strip())} is empty. Put the lower end first.")
        check_count(len(numbers) + stop - start + 1)
        numbers += range(start, stop + 1)
    return numbers


def _whole(formula: str, text: str, values: Mapping[str, int]) -> int:
    bare = formula.strip()
    if len(bare) < 10 and bare.isascii() and bare.isdigit() and bare[0] != "0":
        return int(bare)
    # "1,000" would pass for the numbers 1 and 0, and "1-12" for a subtraction.
    padded = len(bare) > 1 and bare[0] == "0" and bare.isdigit()
    dashed = not bare.isdigit() and bare.replace("-", "").replace("–", "").isdigit()
    if not bare or bare.startswith(".") or padded or dashed:
        raise PlanError(
            f"Cannot read the numbers {quoted(text.strip())}. Write them like '1..12, 15'."
        )
    number, fraction = divmod(evaluate(bare, values), ONE)
    if fraction or not 0 <= number <= 10**12:
        raise PlanError(
            f"{quoted(bare)} in {quoted(text.strip())} is no channel number. "
            "Use whole numbers from 0 up."
        )
    return number


def read_where(
    where: str, parameters: Mapping[str, int]
) -> tuple[dict[str, int], dict[str, list[int]]]:
    """The parameters and constants by name, and the numbers that each index runs through."""
    if len(where) > LONGEST_WHERE:
        raise PlanError(f"It is longer than {LONGEST_WHERE:,} characters. Use ranges like 1..12.")
    values = dict(parameters)
    indices: dict[str, list[int]] = {}
    for statement in filter(str.strip, where.split(";")):
        name, equals, definition = statement.partition("=")
        name = name.strip()
        if not equals or not name.isidentifier():
            raise PlanError(f"Cannot read {quoted(statement.strip())}. Write it like 'n = 1..12'.")
        if name in values or name in indices:
            raise PlanError(f"{name} is defined twice in {quoted(where)}. Keep one definition.")
        if name in INDEX_NAMES:
            indices[name] = whole_numbers(definition, values)
        elif ".." in definition:
            raise PlanError(f"{name} cannot run through a range. Call the index n, m or p.")
        else:
            values[name] = evaluate(definition.strip(), values)
    if not 1 <= len(indices) <= 2:
        raise PlanError(
            f"{quoted(where)} must give one or two of the indices n, m and p, as in 'n = 1..12'."
        )
    return values, indices
