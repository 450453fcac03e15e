"""The types that the keywords have."""

import sys
from collections.abc import Sequence
from typing import Any, Protocol, SupportsFloat, SupportsIndex

import numpy as np
from numpy.typing import NDArray

if sys.version_info >= (3, 11):
    from typing import Unpack
else:
    from typing_extensions import Unpack

__all__ = ["Number", "Numbers", "NumpyType", "Out", "Unpack", "Whole", "Wholes"]

# These admit NumPy's numbers too.
Whole = SupportsIndex
Number = SupportsFloat
Wholes = Sequence[Whole] | NDArray[Any]
Numbers = Sequence[Number] | NDArray[Any]
NumpyType = type[np.generic] | np.dtype[Any]


class SupportsDLPack(Protocol):
    """An array of another library, such as a tensor of PyTorch."""

    def __dlpack_device__(self) -> Any: ...


Out = NDArray[Any] | SupportsDLPack | None
