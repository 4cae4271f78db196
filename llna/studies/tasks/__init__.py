"""What the studies of a task share: judging a run, trials, and the interval of a rate."""
