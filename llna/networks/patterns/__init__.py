"""Patterns of cells for a torus: a few famous ones, and Golly's run-length format."""

from llna.networks.patterns.famous import FAMOUS
from llna.networks.patterns.pattern import Pattern
from llna.networks.patterns.rle import MAX_RLE_BYTES, read_rle, write_rle

__all__ = ["FAMOUS", "MAX_RLE_BYTES", "Pattern", "read_rle", "write_rle"]
