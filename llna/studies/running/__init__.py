"""Where and how a request runs: threads, a Dask cluster, progress and checkpoints."""
