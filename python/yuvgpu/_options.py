"""Turns keywords into the command line's flags, and its errors into ours."""

import contextlib
import difflib
import re
from collections.abc import Collection, Iterator, Mapping

import numpy as np

from . import _native

Flags = dict[str, str]

DEVICE = frozenset({"backend", "device", "stage", "threads"})
LAYOUT = frozenset({"format", "size", "stride", "stored_height"})
ENCODING = frozenset({"matrix", "range", "siting", "filter", "flip"})
SELECTION = frozenset({"offset", "frame_header", "frame_bytes", "start"})
ADJUSTMENTS = frozenset({"brightness", "contrast", "saturation", "opacity"})
SCALING = frozenset({"scale", "scaler", "region", "quality"})
PICTURE = ENCODING | ADJUSTMENTS | SCALING | {"antialias", "weigh_by_alpha", "field", "crop", "rotate", "to", "as_coded", "quiet"}
COLOUR = frozenset({"primaries", "transfer", "peak", "to_primaries", "to_transfer", "tone_map", "dither"})
FIELDS = frozenset({"deinterlace", "field_order", "field_rate"})
# For render(): what a frame is, and how it is to be shown.
DESCRIPTION = frozenset({"matrix", "range", "siting", "field", "field_order", "rotate", "flip", "primaries", "transfer", "peak"})
DISPLAY = ADJUSTMENTS | SCALING | {"fit", "background", "mirror", "deinterlace", "second_field", "to_primaries", "to_transfer", "dither", "blend", "clip", "screen_rotation"}
_SWITCHES = frozenset({"dither", "field_rate", "as_coded", "quiet", "mirror", "second_field", "weigh_by_alpha"})
# These are on unless they are turned off, which their flags do.
_OFF_FLAGS = {"antialias": "--no-antialias"}


class Error(ValueError):
    """Bad input, or a device that failed. The message names the cause."""

    __module__ = "yuvgpu"


def _text_of(keyword: str, value: object) -> str:
    if isinstance(value, (tuple, list, np.ndarray)):
        return ("x" if keyword in ("size", "scale") else ",").join(str(part) for part in value)
    return str(value)


def refuse_keywords_of(other_function: str, its_own: Collection[str], options: Mapping[str, object]) -> None:
    """For a keyword that is spelled right, but was given to the wrong function."""
    for keyword in options:
        if keyword in its_own:
            raise Error(f"unknown option {keyword!r}; only {other_function}() takes it")


def flags_of(options: Mapping[str, object], known: Collection[str]) -> Flags:
    """Leaves out the options that are None, and the switches that have their default."""
    flags = {}
    for keyword, value in options.items():
        if keyword in DEVICE and keyword not in known:
            raise Error(f"unknown option {keyword!r}; it belongs to Converter(), or to the module's own functions")
        if keyword not in known:
            close = difflib.get_close_matches(keyword, known, n=1)
            raise Error(f"unknown option {keyword!r}; " + (f"did you mean {close[0]!r}?" if close else f"the options are {', '.join(sorted(known))}"))
        if value is None:
            continue
        if keyword in _OFF_FLAGS:
            if not value:
                flags[_OFF_FLAGS[keyword]] = "True"
        elif keyword not in _SWITCHES or value:
            flags["--" + keyword.replace("_", "-")] = _text_of(keyword, value).encode(errors="replace").decode()
    return flags


def count_of(flags: Flags, flag: str, least: int = 0) -> int | None:
    text = flags.get(flag)
    if text is not None and not (re.fullmatch(r"[0-9]{1,18}", text) and int(text) >= least):
        raise Error(f"{flag[2:].replace('-', '_')} must be a whole number of at least {least}, not {text!r}")
    return None if text is None else int(text)


@contextlib.contextmanager
def keyword_errors() -> Iterator[None]:
    """Rewrites the flags in an error of the library as keywords."""
    try:
        yield
    except _native.Error as error:
        raise Error(re.sub(r"--([a-z][a-z-]*)", lambda flag: flag[1].replace("-", "_"), str(error))) from None
