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

__all__ = ["ElementType", "Number", "Numbers", "Out", "Unpack", "Whole", "Wholes"]

# These admit NumPy's numbers too.
Whole = SupportsIndex
Number = SupportsFloat
Wholes = Sequence[Whole] | NDArray[Any]
Numbers = Sequence[Number] | NDArray[Any]


class TorchType(Protocol):
    """A dtype of PyTorch."""

    @property
    def is_floating_point(self) -> bool: ...


ElementType = type[np.generic] | np.dtype[Any] | TorchType


class SupportsDLPack(Protocol):
    """An array of another library, such as a tensor of PyTorch."""

    def __dlpack_device__(self) -> Any: ...


Out = NDArray[Any] | SupportsDLPack | None
