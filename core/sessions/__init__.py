"""Sessions: the recorded events of some runs, in memory and on disk."""
