import numpy as np
from hypothesis import strategies as st

from llna import Network, Rule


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
