"""Minimum square tiling: models, solvers, runs and sessions, with no user interface."""
