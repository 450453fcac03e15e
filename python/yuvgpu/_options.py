"""Checks a call's keywords against the table of options, and hands them to the extension."""

import difflib
import inspect
import warnings
from collections.abc import Mapping

from . import _native
from ._native import Error


def _keywords_by_function() -> dict[str, frozenset[str]]:
    found: dict[str, set[str]] = {}
    for keyword, _, _, _, functions, _ in _native.option_table():
        for function in functions:
            found.setdefault(function, set()).add(keyword)
    found["to_yuv"].add("from_")
    return {function: frozenset(keywords) for function, keywords in found.items()}


KEYWORDS = _keywords_by_function()


def _advice_on(keyword: str, function: str) -> str:
    if keyword in KEYWORDS["Converter"]:
        return "it belongs to Converter(), or to the module's own functions"
    if function == "tensor" and keyword in ("region", "regions", "crop"):
        return "give boxes, as x0, y0, x1, y1"
    partner = {"convert": "render", "render": "convert"}.get(function)
    if partner and keyword in KEYWORDS[partner]:
        return f"of convert() and render(), only {partner}() takes it"
    if owners := [f"{name}()" for name, keywords in KEYWORDS.items() if keyword in keywords]:
        return f"it belongs to {', '.join(owners)}"
    if close := difflib.get_close_matches(keyword, KEYWORDS[function], n=1):
        return f"did you mean {close[0]!r}?"
    return f"the options are {', '.join(sorted(KEYWORDS[function]))}"


def keywords_for(function: str, options: Mapping[str, object]) -> _native.Keywords:
    """Refuses those that the function does not take. Their values are checked when they are used."""
    for keyword in options:
        if keyword not in KEYWORDS[function]:
            raise Error(f"unknown option {keyword!r}; {_advice_on(keyword, function)}")
    return _native.Keywords(dict(options))


def warn(message: str) -> None:
    """The warning names the line outside this package that led to it."""
    level = 1
    caller = inspect.currentframe()
    while caller is not None and caller.f_globals.get("__package__") == __package__:
        caller = caller.f_back
        level += 1
    warnings.warn(message, stacklevel=level)
