"""Cache-replacement hardware: its source, and a model that is exact to the cycle."""

from ._lrugen import Model, Port, Unit, __version__, generate
from ._option import Option

__all__ = ["Model", "Option", "Port", "Unit", "__version__", "generate"]
