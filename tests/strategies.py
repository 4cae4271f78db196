import numpy as np
from hypothesis import strategies as st

from llna import ChanceRule, Mixture, Network, Rule


@st.composite
def rules(draw, max_r=31):
    """Rules without a coin."""
    r = draw(st.integers(1, max_r))
    codes = st.integers(0, 2**r - 1)
    return Rule(r, draw(codes), draw(codes), ties=draw(st.sampled_from(["own", "other"])))


@st.composite
def networks(draw, directed=(False, True)):
    """Irregular networks, directed or not, with isolated nodes and degrees on both sides of the engine's hub limit."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    n = draw(st.integers(1, 70))
    appeal = rng.random(n) ** draw(st.sampled_from([0, 1, 4]))
    edges = rng.choice(n, (draw(st.integers(0, 12)) * n, 2), p=appeal / appeal.sum())
    if not draw(st.sampled_from(directed)):
        return Network.from_edges(n, edges, directed=False)
    edges[:, 0] = rng.permutation(n)[edges[:, 0]]  # so that some who listen to nobody are much listened to
    return Network.from_edges(n, edges, directed=True)


chances = st.sampled_from([0.0, 1.0, 0.5, 1e-9, 1 - 1e-9]) | st.floats(0, 1)


@st.composite
def node_rules(draw, ties=("own", "other")):
    """Any rule that one node can follow: plain or of chance, under either cut."""
    r, cut = draw(st.integers(1, 31)), draw(st.sampled_from(["symmetric", "uniform"]))
    endings = {"cut": cut, "ties": draw(st.sampled_from(ties)) if cut == "symmetric" else "own"}
    if draw(st.booleans()):
        return Rule(r, draw(st.integers(0, 2**r - 1)), draw(st.integers(0, 2**r - 1)), **endings)
    born = draw(st.lists(chances, min_size=r, max_size=r))
    return ChanceRule(born, draw(st.just(born) | st.lists(chances, min_size=r, max_size=r)), **endings)


@st.composite
def any_rules(draw, ties=("own", "other")):
    """One of those, or a mixture of up to four by shares."""
    parts = draw(st.lists(node_rules(ties), min_size=1, max_size=4, unique=True))
    weights = draw(st.lists(st.integers(1, 5), min_size=len(parts), max_size=len(parts)))
    if len(parts) == 1:
        return parts[0]
    return Mixture({part: weight / sum(weights) for part, weight in zip(parts, weights, strict=True)})
