"""This module reads formulas exactly as the texts print them: `fr + 3626 - 28 (N - n)`.

A formula is data: it is parsed into a sum of terms and never run as code. Every value here is in
millionths, which makes megahertz whole hertz.
"""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NoReturn, TypeAlias

from ritu_core._errors import PlanError, quoted
from ritu_core._units import MHZ, millionths

ONE = MHZ
LONGEST_FORMULA = 200

# Name -> coefficient; the constant term has the empty name.
Terms: TypeAlias = Mapping[str, int]

_NUMBER = re.compile(r"[0-9]+(?:\.[0-9]+)?")
_TOKEN = re.compile(_NUMBER.pattern + r"|[A-Za-z][A-Za-z0-9_]*|\S")
_value = lru_cache(maxsize=4096)(millionths)
_TYPESET_SIGNS = str.maketrans("−–×·", "--**")


@lru_cache(maxsize=4096)
def parse(formula: str) -> Terms:
    if len(formula) > LONGEST_FORMULA:
        raise PlanError(
            f"The formula {quoted(formula)} is longer than {LONGEST_FORMULA} characters. "
            "Shorten it, or list the channels."
        )
    if _NUMBER.fullmatch(formula):  # Most are no more than that, and every start reads them all.
        return {"": _value(formula)}
    return _Parser(formula).whole()


def evaluate(formula: str, values: Mapping[str, int]) -> int:
    total = 0
    for name, coefficient in parse(formula).items():
        if name and name not in values:
            known = ", ".join(values) or "none"
            raise PlanError(
                f"The formula {quoted(formula)} uses {name}, which has no value. "
                f"Define it as a parameter or under `where` (defined so far: {known})."
            )
        total += _times(coefficient, values[name], formula) if name else coefficient
    return total


def _times(left: int, right: int, formula: str) -> int:
    product, remainder = divmod(left * right, ONE)
    if remainder:
        raise PlanError(f"The formula {quoted(formula)} is finer than 1 Hz. Use fewer decimals.")
    return product


class _Parser:
    def __init__(self, formula: str) -> None:
        self.formula = formula
        plain = formula if formula.isascii() else formula.translate(_TYPESET_SIGNS)
        # Reversed, so that the next token is popped off the end; "" marks the end.
        self.tokens = ["", *reversed(_TOKEN.findall(plain))]

    def whole(self) -> Terms:
        terms = self.sum()
        if self.tokens[-1]:
            self.unexpected(self.tokens[-1])
        return terms

    def sum(self) -> dict[str, int]:
        total: dict[str, int] = {}
        while not total or self.tokens[-1] in ("+", "-"):
            sign = self.tokens.pop() if self.tokens[-1] in ("+", "-") else "+"
            for name, coefficient in self.product().items():
                total[name] = total.get(name, 0) + (coefficient if sign == "+" else -coefficient)
        return total

    def product(self) -> dict[str, int]:
        terms = self.factor()
        # Two numbers side by side ("14 500") are no product: that would be a silent misreading.
        while (token := self.tokens[-1]) in ("*", "(") or token[:1].isalpha():
            if token == "*":
                self.tokens.pop()
            other = self.factor()
            if set(terms) != {""}:
                terms, other = other, terms
            if set(terms) != {""}:
                self.fail("multiplies two names. Write a number for one of them, as in '28 n'")
            scale = terms[""]
            terms = {name: _times(scale, value, self.formula) for name, value in other.items()}
        return terms

    def factor(self) -> dict[str, int]:
        token = self.tokens.pop()
        if token == "(":
            terms = self.sum()
            if (closing := self.tokens.pop()) != ")":
                self.unexpected(closing)
            return terms
        if token.isascii() and token[:1].isdigit():
            return {"": _value(token)}
        if not (token.isascii() and token[:1].isalpha()):
            self.unexpected(token)
        return {token: ONE}

    def unexpected(self, token: str) -> NoReturn:
        found = f"has an unexpected {token!r}" if token else "ends too soon"
        self.fail(
            f"{found}. Use names, +, -, brackets, and numbers with a decimal point and no "
            "thousands separator, as in 'f0 - 152.5 + 5 n'"
        )

    def fail(self, problem: str) -> NoReturn:
        raise PlanError(f"The formula {quoted(self.formula)} {problem}.")
