from hypothesis import strategies as st

from llna import Rule


@st.composite
def rules(draw, max_r=31):
    r = 2 * draw(st.integers(0, max_r // 2)) + 1
    codes = st.integers(0, 2**r - 1)
    return Rule(r, draw(codes), draw(codes))
