"""Integer programmes for minimum square tiling. NumPy and SciPy load only to build one."""

from core.formulations.catalog import FORMULATIONS, THE_FOUR, formulation_named
from core.formulations.formulation import BlockSize, Formulation, VariableCount
from core.formulations.size import Size

__all__ = [
    "FORMULATIONS",
    "THE_FOUR",
    "BlockSize",
    "Formulation",
    "Size",
    "VariableCount",
    "formulation_named",
]
