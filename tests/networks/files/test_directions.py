import csv
import warnings

import pytest

from llna import InputError, ReadWarning, Topology, read_network
from llna.networks.files import read_file, write_graphml
from tests.networks.files.support import arcs, edges, glimpse_of, named_arcs, named_edges, read, refusal

NODES = '<node id="1"/><node id="2"/><node id="3"/>'
GML_NODES = "node [ id 1 ] node [ id 2 ] node [ id 3 ]"
ONE_WAY, MIXED, TWO_WAY = "1>2|2>3", "1>2|2>3|3>2", "1>2|2>1|2>3|3>2"


def graphml(default, second=""):
    links = f'<edge source="1" target="2"/><edge source="2" target="3" {second}/>'
    return f"<graphml><graph {default}>{NODES}{links}</graph></graphml>"


def gexf(default, second=""):
    links = f'<edge source="1" target="2"/><edge source="2" target="3" {second}/>'
    return f"<gexf><graph {default}><nodes>{NODES}</nodes><edges>{links}</edges></graph></gexf>"


def gml(default):
    return f"graph [ {default} {GML_NODES} edge [ source 1 target 2 ] edge [ source 2 target 3 ] ]"


def node_link(default, second=""):
    return f'{{{default} "links": [{{"source": "1", "target": "2"}}, {{{second} "source": "2", "target": "3"}}]}}'


# A file, its arcs, and whether it is declared as directed or shows that it is.
FILES = [
    ("1 2\n2 3\n", ONE_WAY, False),
    ("1 2\n2 3\n3 2\n", MIXED, True),
    ("1 2\n2 1\n2 3\n3 2\n", TWO_WAY, False),
    ("% asym unweighted\n1 2\n2 3\n", ONE_WAY, True),
    ("% sym unweighted\n1 2\n2 3\n", TWO_WAY, False),
    ("# My data\n# Directed, unweighted\n1 2\n2 3\n", ONE_WAY, True),
    ("# Undirected graph\n1 2\n2 3\n3 2\n", TWO_WAY, False),
    ("# directed: false\n1 2\n2 3\n", TWO_WAY, False),
    ("# Films directed by friends\n1 2\n2 3\n", ONE_WAY, False),
    ("target,source\n2,1\n3,2\n", ONE_WAY, False),
    ("to_city,from_city\n2,1\n3,2\n", ONE_WAY, False),
    ("receiver,sender\n2,1\n3,2\n", ONE_WAY, False),
    ("Source,Target,Type\n1,2,Directed\n2,3,Undirected\n", MIXED, True),
    ("Source,Target,Type,tie\n1,3,Undirected,0\n1,2,Directed,1\n2,3,Mutual,1\n", MIXED, True),
    ("1: 2\n2: 3\n3: 2\n", MIXED, True),
    ("1\tpd\t2\n2\tpd\t3\n", ONE_WAY, False),
    ("0 1 0\n0 0 1\n0 1 0\n", MIXED, True),
    ("0 1 0\n1 0 1\n0 1 0\n", TWO_WAY, False),
    (",c,b,a\na,0,1,0\nb,1,0,0\nc,0,0,0\n", "a>b|b>c", True),
    (graphml('edgedefault="directed"'), ONE_WAY, True),
    (graphml('edgedefault="directed"', 'directed="false"'), MIXED, True),
    (graphml('edgedefault="undirected"'), TWO_WAY, False),
    (graphml('edgedefault="undirected"', 'directed="true"'), "1>2|2>1|2>3", True),
    (graphml(""), ONE_WAY, False),
    (gexf('defaultedgetype="directed"'), ONE_WAY, True),
    (gexf('defaultedgetype="directed"', 'type="mutual"'), MIXED, True),
    (gexf(""), TWO_WAY, False),
    (gml("directed 1"), ONE_WAY, True),
    (gml(""), TWO_WAY, False),
    ("*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n", MIXED, True),
    ("*Vertices 3\n*Arcslist\n1 2\n*Edgeslist\n2 3\n", MIXED, True),
    ("*Vertices 3\n*Edges\n2 3\n*Matrix\n0 1 0\n0 0 0\n0 0 0\n", MIXED, True),
    ("*Vertices 3 1\n*Matrix\n1 0\n", "1>2|2>1", False),
    ("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n2 3\n", ONE_WAY, True),
    ("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n", TWO_WAY, False),
    ("%%MatrixMarket matrix array integer general\n2 2\n0\n0\n1\n0\n", "1>2", True),
    ("3 2\n2\n1 3\n2\n", TWO_WAY, False),
    ("dl n=3\ndata:\n0 1 0\n0 0 1\n0 1 0\n", MIXED, True),
    ("dl n=3 format=lowerhalf\ndata:\n0\n1 0\n0 1 0\n", TWO_WAY, False),
    ("dl n=3 format=nodelist1\ndata:\n1 2\n2 3\n", ONE_WAY, True),
    (node_link('"directed": true,'), ONE_WAY, True),
    (node_link('"directed": false,'), TWO_WAY, False),
    (node_link('"options": {"type": "directed"},', '"undirected": true,'), MIXED, True),
    (node_link(""), ONE_WAY, False),
]


def warns_of_directions(reading):
    return any("directions" in each for each in reading.assumptions)


@pytest.mark.parametrize(("text", "spelled", "looks_directed"), FILES)
def test_directions_are_kept_or_dropped(text, spelled, looks_directed):
    kept, dropped, unset = (read(text, directed=each) for each in (True, False, None))
    assert named_arcs(kept.network) == arcs(spelled)
    assert named_edges(unset.network) == edges(spelled.replace(">", "~"))
    assert dropped.network.fingerprint == unset.network.fingerprint
    assert [warns_of_directions(each) for each in (kept, dropped, unset)] == [False, False, looks_directed]


@pytest.mark.parametrize(("text", "spelled", "looks_directed"), FILES)
def test_a_glimpse_tells_of_directions_whatever_the_option(text, spelled, looks_directed):
    one_way = sum(arc[::-1] not in arcs(spelled) for arc in arcs(spelled))
    for directed in True, False, None:
        glimpse = glimpse_of(text, directed=directed)
        assert (glimpse.one_way, glimpse.can_be_directed) == (one_way if looks_directed else 0, one_way > 0)


def test_layouts_that_an_option_chooses():
    assert named_arcs(read("1 2\n2 3\n", format="edge-index", directed=True).network) == arcs(ONE_WAY)
    assert named_arcs(read("1 2\n2 3\n", columns=(2, 1), directed=True).network) == arcs("2>1|3>2")
    assert named_arcs(read(",x,y\na,1,0\nb,0,0\n", format="two-mode", directed=True).network) == arcs("a>x|x>a")


def test_changes_count_arcs_and_the_nodes_that_listen_to_nobody():
    reading = read("a b\na b\na c\nd d\n", directed=True)
    assert reading.changes == (
        "Dropped 1 self-loop.",
        "Merged 1 duplicate edge.",
        "Kept 1 isolated node.",
        "2 nodes listen to nobody, so they never change.",
    )
    turned = reading.reversed()
    assert named_arcs(turned.network) == arcs("b>a|c>a")
    assert turned.changes[3:] == ("Turned every arrow round.", "3 nodes listen to nobody, so they never change.")
    largest = read("a b\na c\nd d\n", directed=True, largest_component=True)
    assert largest.changes[-1] == "1 node listens to nobody, so it never changes."


def test_graphml_keeps_a_directed_network():
    network = Topology("random", n=40, degree=2, directed=True).build(1)
    assert read(write_graphml(network), directed=True).network.fingerprint == network.fingerprint


def test_directed_must_be_a_switch():
    assert refusal("1 2\n", directed="yes").field == "directed"


def test_files_do_what_the_manifest_of_meaning_says(reference_dir):
    folder = reference_dir / "networks" / "meaning"
    rows = list(csv.DictReader((folder / "manifest.csv").read_text(encoding="utf-8").splitlines()))
    assert {row["file"] for row in rows} == {path.name for path in folder.iterdir()} - {"manifest.csv"}
    found = {row["file"]: outcome(folder / row["file"], row) for row in rows}
    assert found == {row["file"]: (row["must"], row["nodes"], row["edges"], row["arcs"]) for row in rows}
    assert not warns_of_directions(read_file(folder / "SiouxFalls_net.csv"))


def outcome(path, row):
    """Return what reading a file does, as its row has it. A file that must be read may also warn, as of weights."""
    with warnings.catch_warnings(record=True, action="always", category=ReadWarning) as caught:
        try:
            network = read_network(path)
        except InputError:
            return "refuse", "", "", ""
    n_arcs = read_file(path, directed=True).network.n_edges if row["arcs"] else ""
    must = "warn" if caught and row["must"] == "warn" else "read"
    return must, str(network.n_nodes), str(network.n_edges), str(n_arcs)
