"""Test patterns."""

from typing import Literal

import numpy as np

from . import _native
from ._arrays import Bytes
from ._keywords import MatrixName, RangeName, SitingName
from ._native import Error
from ._typing import Whole, Wholes


def pattern(format: str, size: Wholes | str, kind: Literal["card", "bars", "ramp", "noise", "siting"] = "card", *, frame: int = 0,
            matrix: MatrixName | None = None, range: RangeName | None = None, siting: SitingName | None = None,
            stride: Whole | Wholes | str | None = None, stored_height: Whole | None = None) -> Bytes:
    """Gives the bytes of one frame of a test pattern, as `yuvgpu pattern` writes them.

    `card` is the suite's picture, which shows its `frame` number and has legal levels. `noise` has every code.
    """
    if not isinstance(frame, (int, np.integer)) or not 0 <= frame < 2**31:
        raise Error(f"frame is {frame!r}, and must be a whole number from 0")
    keywords = _native.Keywords({"format": format, "size": size, "matrix": matrix, "range": range, "siting": siting, "stride": stride,
                                 "stored_height": stored_height})
    return np.frombuffer(_native.pattern(keywords, str(kind), int(frame)), np.uint8).copy()
