import pytest

from tests.networks.files.support import edges, named_edges, read

SITES = ["Ash,Bay", "Bay,Cove", "Cove,Ash", "Cove,Dale", "Dale,Bay", "Dale,Ash"]
APART = ["1,2", "3,4", "5,6", "7,8", "9,10", "11,12"]
JOINED = ["1,2", "2,3", "3,4", "4,5", "5,6", "6,7"]
OVERLAPPING = ["1,3", "1,4", "2,4", "3,5", "3,7", "4,7"]
UNSORTED = ["4,7", "1,4", "3,5", "2,4", "1,3", "3,7"]


def table(header, *columns):
    return "\n".join([header, *map(",".join, zip(*columns, strict=True))])


@pytest.mark.parametrize(
    ("header", "periods"),
    [
        *(("from_day,to_day,site_x,site_y", each) for each in (APART, JOINED, OVERLAPPING, UNSORTED)),
        *(("week_start,week_end,giver,taker", each) for each in (APART, JOINED, OVERLAPPING)),
        *((header, each) for header in ("from,to,site_x,site_y", "start,end,p,q", "") for each in (APART, JOINED)),
    ],
)
def test_a_period_is_not_the_ends(header, periods):
    network = read(table(header, periods, SITES), header=bool(header)).network
    assert named_edges(network) == edges("|".join(SITES).replace(",", "~"))


@pytest.mark.parametrize("pairs", [APART, JOINED, OVERLAPPING])
@pytest.mark.parametrize(
    ("header", "others"),
    [
        ("from,to,weight", ["0.5", "2", "1", "3", "1", "2"]),
        ("from_day,to_day,weight", ["0.5", "2", "1", "3", "1", "2"]),
        ("from,to,class_a,class_b", ["A,A", "A,B", "B,B", "B,C", "C,C", "C,A"]),
        ("source,target,site_x,site_y", SITES),
    ],
)
def test_sorted_edges_stay_the_ends(pairs, header, others):
    assert named_edges(read(table(header, pairs, others)).network) == edges("|".join(pairs).replace(",", "~"))


@pytest.mark.parametrize(
    ("content", "n_nodes", "expected"),
    [
        ("A activates B\nB inhibits C\nC activates A\nC activates D\n", 4, "A~B|B~C|C~A|C~D"),
        ("tp53 activates mdm2\nmdm2 inhibits tp53\natm binds tp53\n", 3, "tp53~mdm2|atm~tp53"),
        ("Ann likes Bo\nBo fears Cy\nCy helps Ann\n", 3, "Ann~Bo|Bo~Cy|Cy~Ann"),
        ("Ed\nAnn likes Bo Cy\nBo fears Cy\nDi\n", 5, "Ann~Bo|Ann~Cy|Bo~Cy"),
        ("A -> B\nB -| C\n", 3, "A~B|B~C"),
        ("A\t0.9\tB\nA\t-0.5\tC\nC\t0.2\tD\nD\n", 4, "A~B|A~C|C~D"),
        ("E\nA 0.9 B C\nC 0.2 D\n", 5, "A~B|A~C|C~D"),
        ("A 1 B\nB -1 C\nC 1 A\nD\n", 4, "A~B|B~C|C~A"),
        ("A 1 B\nB -1 C\nC 1 A\n", 3, "A~B|B~C|C~A"),
        ("Gene A\t0.9\tGene B\nGene B\tNA\tGene C\nGene D\n", 4, "Gene A~Gene B|Gene B~Gene C"),
        ("1\t0.9\t2\n2\t0.5\t3\n3\t0.1\t1\n4\n", 4, "1~2|2~3|3~1"),
    ],
)
def test_sif_needs_no_option(content, n_nodes, expected):
    reading = read(content)
    assert (reading.format, reading.network.n_nodes) == ("SIF", n_nodes)
    assert named_edges(reading.network) == edges(expected)


def test_the_weights_of_sif_choose_edges():
    network = read("A\t0.9\tB\tE\nA\t-0.5\tC\nC\tNA\tD\nF\n", min_weight=0).network
    assert (network.n_nodes, named_edges(network)) == (6, edges("A~B|A~E|C~D"))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("1 2 0.5\n2 3 0.1\n3 1 2\n", "1~2|2~3|3~1"),
        ("source weight target\nA 0.5 B\nB 2 C\n", "A~B|B~C"),
        ("source regulation target\nA activates B\nB inhibits C\n", "A~B|B~C"),
    ],
)
def test_edge_lists_are_no_sif(content, expected):
    reading = read(content)
    assert (reading.format, named_edges(reading.network)) == ("Edge list", edges(expected))
