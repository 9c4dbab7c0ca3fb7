"""Put one of pydantic's errors in a line that names the config key and the cause."""

import re
from collections.abc import Mapping
from typing import Any

CAUSES = {
    "missing": "is missing",
    "int_type": "must be a whole number, not {shown}",
    "float_type": "must be a number, not {shown}",
    "finite_number": "must be a finite number, not {shown}",
    "string_type": "must be text, not {shown}",
    "list_type": "must be a list, not {shown}",
    "greater_than_equal": "must be at least {ge:g}, but is {shown}",
    "greater_than": "must be above {gt:g}, not {shown}",
    "less_than_equal": "{shown} is past the limit of {le:,.0f}; use a smaller value",
    "too_short": "needs {min_length} values, not {shown}",
    "too_long": "takes at most {max_length} values, not {shown}",
    "literal_error": "must be one of {expected}, not {shown}",
    "value_error": "{error}",
    **dict.fromkeys(("dict_type", "model_type"), "must be a mapping, not {shown}"),
    **dict.fromkeys(("bool_type", "bool_parsing"), "must be true or false, not {shown}"),
}


def _cause(error: Mapping[str, Any]) -> str:
    context = dict(error.get("ctx", {}))
    if context.get("min_length") == 1:
        return "must not be empty"
    if error["type"] not in CAUSES:
        return str(error["msg"])
    context["shown"] = "an empty value" if error["input"] is None else f"{error['input']!r:.60}"
    context["expected"] = context.get("expected", "").replace("'", "").replace(" or", ",")
    cause = CAUSES[error["type"]].format(**context)
    return cause.replace("must be at least 0,", "must not be negative,")


def _key(error: Mapping[str, Any]) -> str:
    """Such as scenarios.steppe.males[0]."""
    path = list(error["loc"])
    if "key" in error.get("ctx", {}):  # An unknown key is reported on the mapping that holds it.
        path.append(str(error["ctx"]["key"]))
    name = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path)
    # Tags such as <list> only say which of a key's shapes was tried.
    return re.sub(r"^\.|\.<\w+>", "", name)


def in_one_line(error: Mapping[str, Any]) -> str:
    return f"{_key(error)}: {_cause(error)}"
