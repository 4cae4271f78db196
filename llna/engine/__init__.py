"""The bit-sliced simulator: one bit for each run, so that one instruction advances hundreds of runs."""

from llna.engine.chance import Surroundings
from llna.engine.lanes import Starts, draw_starts, holding, move_flips_off_pins, pinning
from llna.engine.runs import NEVER, first_uniform, lane_counts, live_counts, twin_counts
from llna.engine.seeding import fair_counts
from llna.engine.step import LANES
from llna.engine.stepper import threaded_counts, trajectory
from llna.engine.tables import Rules, Runnable, Tables, as_tables

__all__ = [
    "LANES",
    "NEVER",
    "Rules",
    "Runnable",
    "Starts",
    "Surroundings",
    "Tables",
    "as_tables",
    "draw_starts",
    "fair_counts",
    "first_uniform",
    "holding",
    "lane_counts",
    "live_counts",
    "move_flips_off_pins",
    "pinning",
    "threaded_counts",
    "trajectory",
    "twin_counts",
]
