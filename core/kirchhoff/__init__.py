"""The exact engine: tilings as electrical networks. docs/engine.md has the method and its proof.

The compiled kernels are `maps`, `currents`, `parentage`, `squares` and `walk`. The rest is plain
Python, and loads Numba only when a search is needed.
"""
