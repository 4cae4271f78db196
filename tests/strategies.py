import numpy as np
from hypothesis import strategies as st

from llna import Network, Rule


@st.composite
def rules(draw, max_r=31):
    r = 2 * draw(st.integers(0, max_r // 2)) + 1
    codes = st.integers(0, 2**r - 1)
    return Rule(r, draw(codes), draw(codes))


@st.composite
def networks(draw):
    """Irregular networks, with isolated nodes and degrees on both sides of the engine's hub limit."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    n = draw(st.integers(1, 70))
    appeal = rng.random(n) ** draw(st.sampled_from([0, 1, 4]))
    return Network.from_edges(n, rng.choice(n, (draw(st.integers(0, 12)) * n, 2), p=appeal / appeal.sum()))
