"""Row filters such as Especie=G and Crias>0. They are parsed, never evaluated as code."""

import operator
import re
from dataclasses import dataclass

from harems.errors import InputError
from harems.field.numbers import MISSING, parse_number, read_number
from harems.field.reader import folded

ORDERINGS = {">": operator.gt, ">=": operator.ge, "<": operator.lt, "<=": operator.le}
CONDITION = re.compile(
    r"\s*([^=<>]*?[^=<>!\s])\s*(==|!=|>=|<=|=|>|<)(?![=<>])\s*(.*?)\s*", re.DOTALL
)


@dataclass(frozen=True)
class Condition:
    column: str
    comparison: str
    value: str

    @classmethod
    def parse(cls, text: str) -> "Condition":
        match = CONDITION.fullmatch(text)
        if not match:
            raise InputError(
                f"cannot read the condition {text!r}; write a column, one of = != > >= < "
                "<=, and a value"
            )
        column, comparison, value = match.groups()
        if len(value) > 1 and value[0] == value[-1] and value[0] in "'\"":
            value = value[1:-1]
        if comparison in ORDERINGS and parse_number(folded(value)) is None:
            raise InputError(f"the condition {text!r} needs a number after {comparison}")
        return cls(column, comparison, folded(value))

    def holds(self, cell: str, marks: set[str]) -> bool:
        """Whether a folded cell passes. A missing one passes only a test for being missing."""
        number = parse_number(self.value)
        if self.comparison in ORDERINGS:
            value = read_number(cell, marks)
            return (
                value is not None
                and number is not None
                and ORDERINGS[self.comparison](value, number)
            )
        if cell in MISSING:
            return self.value in MISSING and self.comparison != "!="
        equal = cell == self.value
        if not equal and number is not None and parse_number(cell) is not None:
            equal = read_number(cell, marks) == number
        return equal != (self.comparison == "!=")
