"""Whole experiments: which runs a sweep makes, and how long they will take."""
