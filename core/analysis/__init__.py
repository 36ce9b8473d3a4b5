"""Comparing runs: measures, ratios, statistics and reports."""
