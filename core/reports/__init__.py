"""Reports: the statistics of sessions as tables and figures, in several formats."""
