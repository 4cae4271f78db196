"""Whatever comes in, a sound network or an InputError comes out."""

import gzip

from hypothesis import given, settings
from hypothesis import strategies as st

from llna import InputError
from llna.networks.files import FORMATS, ReadLimits
from tests.networks.files.support import SAMPLES, read

FILES = [path.read_bytes() for path in sorted(SAMPLES.iterdir())]
PIECES = [
    *(bytes([byte]) for byte in b"\n\r\t ,;|\"'#%*[](){}<>/&\\:-.01a\0\xff"),
    *(piece.encode() for piece in ("ë", "²", "١", "\xa0", "\x1c", "\ufeff", "1e+999", "9" * 30, "NA", "&#0;", "&x;")),
    *(b"*Vertices 3\n", b"*Matrix\n", b"*Arcslist\n", b"node [", b"graph [", b"Source,Target\n", b"sep=;\n"),
    *(b"<graph>", b"</graph>", b"<node id='z'>", b"</node>", b"<data key='label_json'>", b"</data>", b"array"),
]
CELLS = ["", "", "0", "0", "1", "1", "2", "3", "0.5", "a", "b", "c", "NA", "#a", '"', "to", "from", "id", "a b", "{}"]
OPTIONS = {
    "format": FORMATS,
    "header": (True, False),
    "delimiter": (",", " ", "\t", "-", "]", "#"),
    "encoding": ("utf-16", "shift-jis", "latin-1"),
    "columns": ("1,2", "3,1", "source,a"),
    "tie": ("1", "3", "none"),
    "comments": (True, False),
    "largest_component": (True,),
}
LIMITS = ReadLimits(nodes=1000, edges=1000)

options = st.lists(st.sampled_from([(key, value) for key in OPTIONS for value in OPTIONS[key]]), max_size=2).map(dict)


def check(data, chosen):
    try:
        reading = read(data, limits=LIMITS, **chosen)
    except InputError as error:
        sentences = [str(error)]
    else:
        sentences = list(reading.changes)
        assert 1 <= reading.network.n_nodes == len(reading.network.labels) <= LIMITS.nodes
        assert all(isinstance(label, str) for label in reading.network.labels)
    assert all(sentence.isprintable() and len(sentence) < 500 for sentence in sentences)


@settings(max_examples=300)
@given(
    st.sampled_from(FILES),
    st.lists(st.tuples(st.integers(0, 700), st.integers(0, 12), st.sampled_from([b"", *PIECES])), max_size=4),
    options,
)
def test_damaged_samples(data, edits, chosen):
    for position, length, piece in edits:
        position %= len(data) + 1
        data = data[:position] + piece + data[position + length :]
    check(data, chosen)


@settings(max_examples=200)
@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=5), max_size=6), st.sampled_from(",; \t"), options)
def test_any_table(rows, delimiter, chosen):
    check("\n".join(map(delimiter.join, rows)).encode(), chosen)


@given(st.sampled_from([b"", b"\xff\xfe", b"\xef\xbb\xbf", gzip.compress(b"", mtime=0)[:10]]), st.binary(), options)
def test_any_bytes(start, rest, chosen):
    check(start + rest, chosen)
