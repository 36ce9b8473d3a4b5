"""Runs and shards on Dask workers. All but `connection` need the `cluster` extra."""
