"""A run as a GIF."""

import io
import math

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from llna.checks import InputError
from llna.figures import theme
from llna.figures.network import watched_edges, with_arrows
from llna.networks import Network, Topology
from llna.networks.network import Edges
from llna.studies.core.final_values import Floats

MOST_FRAMES = 1000

_GROUND, _EDGE, _DEAD_DISC, _ALIVE, _DEAD_CELL, _SHORTCUT = range(6)
_COLOURS = ("#ffffff", "#e3e7ec", "#c4ccd6", theme.STATE, "#eef1f5", "#d3d9e1")
_PALETTE = bytes.fromhex("".join(colour[1:] for colour in _COLOURS))
_SIDE = 480
_NO_NODE = -1
_TICKS_PER_SECOND, _MS_PER_TICK = 100, 10  # a GIF counts its delays in hundredths of a second
_MOST_TICKS = 2**16 - 1  # and in 16 bits

Owners = NDArray[np.int32]  # the node that each pixel shows
Pixels = NDArray[np.uint8]


def as_gif(on: Topology | Network, network: Network, places: Floats, states: NDArray[np.bool_], fps: float) -> bytes:
    """Return a film that loops, and shows `fps` of the `states` a second on average."""
    if len(states) > MOST_FRAMES:
        raise InputError(f"A GIF takes at most {MOST_FRAMES - 1:,} steps, not {len(states) - 1:,}.", "steps")
    edges = watched_edges(on, network)
    if isinstance(on, Topology) and on.shape:
        owners, all_dead = _cells(*on.shape, edges, network.directed)
    else:
        owners, all_dead = _discs(places, edges, network.directed)
    is_node = owners != _NO_NODE
    nodes, dead_pixels = owners[is_node], all_dead[is_node]

    def frame(step: int) -> Image.Image:
        pixels = all_dead.copy()
        pixels[is_node] = np.where(states[step][nodes], _ALIVE, dead_pixels)
        image = Image.fromarray(pixels)
        image.putpalette(_PALETTE)
        return image

    steps, delays = _timing(states[:, np.unique(nodes)], fps)
    later, out = map(frame, steps[1:]), io.BytesIO()
    frame(0).save(out, "GIF", save_all=True, append_images=later, duration=delays, loop=0, optimize=False)
    return out.getvalue()


def _timing(visible: NDArray[np.bool_], fps: float) -> tuple[list[int], list[int]]:
    """Return the steps at which the picture changes, and for how many milliseconds each stays.

    The moments are rounded, not the delays, so that the errors do not add up. Pillow would merge equal frames by
    itself, but can then overflow the delay.
    """
    changes = np.flatnonzero((visible[1:] != visible[:-1]).any(axis=1)) + 1
    steps = [0, *changes.tolist()]
    moments = np.rint(np.array([*steps, len(visible)]) * _TICKS_PER_SECOND / fps).astype(int)
    return steps, (np.diff(moments).clip(max=_MOST_TICKS) * _MS_PER_TICK).tolist()


def _cells(rows: int, columns: int, shortcuts: Edges, directed: bool) -> tuple[Owners, Pixels]:
    """Return a torus with every cell dead. As in the player, shortcuts pass over dead cells and under live ones."""
    side = max(_SIDE // max(rows, columns), 1)
    owners = np.arange(rows * columns, dtype=np.int32).reshape(rows, columns).repeat(side, 0).repeat(side, 1)
    if side >= 5:
        owners[::side] = owners[:, ::side] = _NO_NODE
    cells = np.where(owners == _NO_NODE, _GROUND, _DEAD_CELL).astype(np.uint8)
    row, column = np.divmod(shortcuts, columns)
    return owners, _with_lines(cells, (np.stack((column, row), axis=-1) + 0.5) * side, _SHORTCUT, directed)


def _discs(places: Floats, edges: Edges, directed: bool) -> tuple[Owners, Pixels]:
    """Return any other network with every node dead."""
    discs = Image.new("I", (_SIDE, _SIDE), _NO_NODE)
    pen, radius = ImageDraw.Draw(discs), min(max(0.24 * _SIDE / math.sqrt(len(places)), 0.6), 10)
    for node, (x, y) in enumerate((places * _SIDE).tolist()):
        pen.ellipse((x - radius, y - radius, x + radius, y + radius), node)
    owners = np.array(discs)
    pixels = _with_lines(np.full(owners.shape, _GROUND, np.uint8), places[edges] * _SIDE, _EDGE, directed)
    pixels[owners != _NO_NODE] = _DEAD_DISC
    return owners, pixels


def _with_lines(pixels: Pixels, ends: Floats, colour: int, directed: bool) -> Pixels:
    image = Image.fromarray(pixels)
    pen = ImageDraw.Draw(image)
    for line in (with_arrows(ends, _SIDE) if directed else ends).reshape(-1, 4).tolist():
        pen.line(line, colour)
    return np.array(image)
