"""Tilings as text that other programs read."""
