"""The type of an option's value."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import SupportsIndex, Union

Option = Union[
    None, bool, SupportsIndex, str, "PathLike[str]", Sequence[str], Mapping[str, str]
]
