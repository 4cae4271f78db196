"""What the player needs to know besides the frames: the run's description, and the network's picture."""

import base64
import hashlib
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray

from llna.figures import theme
from llna.figures.network import watched_edges
from llna.networks import Topology
from llna.rule import IntervalRule
from llna.web.ui.form import Form
from llna.web.ui.handler import file_stem
from pages.watch.caption import caption
from pages.watch.export import format_version, run_settings
from pages.watch.following import for_inspector, rules_and_followers
from pages.watch.limits import LAST_STEP, MAX_FLIPS, chunk_steps
from pages.watch.run import Run

_LONGEST_LABEL = 40
_LARGEST_RADIUS = 0.02
_LEAST_RADIUS = 0.1  # of a square grid's spacing: drawn nodes may lie on top of one another


def scene(form: Form) -> dict[str, Any]:
    """Describe the run for the player, which also names it, inspects it and exports it."""
    run = Run.read(form)
    start_name = form.text("pattern") or f"density{form.fraction('density'):g}-start{form.number('start')}"
    return bare_scene(form, run) | {
        "formatVersion": format_version(form),
        "directed": run.network.directed,
        "caption": caption(form, run),
        "file": f"{file_stem(form, [])}-{start_name}",
        "rules": list(map(for_inspector, rules_and_followers(run)[0])),
    }


def bare_scene(form: Form, run: Run) -> dict[str, Any]:
    """Describe what any board needs to play the form's run. The keys tell it what it can keep from the run before."""
    network_key = _digest(repr(form.on), form.source, form.seed)
    rule, network = run.rule, run.network
    has_draws = run.ensemble.has_draws(rule)
    (rules, followers), view = rules_and_followers(run), form.choice("view")
    return {
        "settings": run_settings(form),
        "networkKey": network_key,
        "startKey": _digest(network_key, str(rule), run.start.tobytes(), form.conditions, has_draws and run.number),
        "hasRandomStart": not form.text("pattern"),
        "nodes": network.n_nodes,
        "flips": list(run.flips.items()),
        "defect": run.defect,
        "since": run.since,
        "pins": np.column_stack(run.ensemble.pins).tolist(),
        "sureEndings": _sure_endings(run, rules) if has_draws else None,
        "view": "mixture" if view == "state" and followers is not None else view,
        "followers": None if followers is None else _encoded(followers, "<u2"),
        "colours": {
            "state": theme.STATE,
            "defect": theme.DEFECT,
            "born": theme.BORN,
            "survive": theme.SURVIVE,
            "mixedIn": theme.MIXED_IN,
            "neutral": theme.NEUTRAL,
            "highlight": theme.HIGHLIGHT,
        },
        "limits": {"chunkSteps": chunk_steps(network.n_nodes), "lastStep": LAST_STEP, "flips": MAX_FLIPS},
    }


def _sure_endings(run: Run, rules: Sequence[IntervalRule]) -> dict[str, bool]:
    """Return which uniform endings no draw can undo. Under chance, nothing else is known to last."""
    conditions = run.ensemble.conditions
    after_dead, after_alive = np.array([rule.table(1).diagonal() for rule in rules], np.float64).T
    turns = (after_dead == 1).all() and (after_alive == 0).all()
    blinks = turns and conditions.synchrony == 1 and not conditions.pinned and run.network.degrees.all()
    endings = {"dies": (after_dead == 0).all(), "freezes": (after_alive == 1).all(), "synchronises": blinks}
    return {kind: bool(is_sure and not conditions.noise) for kind, is_sure in endings.items()}


def picture(form: Form, *, with_every_edge: bool = False) -> dict[str, Any]:
    """Return where the nodes and edges go, with the arrays in base 64. A torus implies most of its edges."""
    on, network, places = form.network if with_every_edge else form.on, form.network, form.places
    shape = on.shape if isinstance(on, Topology) else None
    is_ring = isinstance(on, Topology) and on.kind == "ring"
    node_type = "<u2" if network.n_nodes <= 2**16 else "<u4"
    is_numbered = isinstance(network.labels, range)
    return {
        "layout": "grid" if shape else "circle" if is_ring else "force",
        "shape": shape,
        "directed": network.directed,
        "radius": 0.5 / max(shape) if shape else _radius(places),
        "labels": None if is_numbered else [str(label)[:_LONGEST_LABEL] for label in network.labels],
        "places": _encoded(places, "<f4"),
        "offsets": _encoded(network.offsets, "<i4"),
        "neighbours": _encoded(network.neighbours, node_type),
        "edges": _encoded(watched_edges(on, network), node_type),
    }


def _radius(places: NDArray[np.float64]) -> float:
    gaps = scipy.spatial.KDTree(places).query(places, k=[2])[0].clip(max=1)
    least = _LEAST_RADIUS / math.sqrt(len(places))
    return min(max(0.48 * float(np.quantile(gaps, 0.1)), least), _LARGEST_RADIUS)


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _encoded(values: NDArray[Any], dtype: str) -> str:
    return base64.b64encode(values.astype(dtype).tobytes()).decode()
