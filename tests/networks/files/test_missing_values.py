import itertools

import pytest

from tests.networks.files.support import edges, named_edges, read

UNKNOWN = ["NA", "NaN", "n/a", "null", "#N/A", "-", "?"]


@pytest.mark.parametrize("unknown", UNKNOWN)
@pytest.mark.parametrize(
    "content",
    [
        "Source,Target,Weight\na,b,{0}\nb,c,2\nc,a,1.5\nc,d,3\n",
        "from,to,value\na,b,1\nb,c,{0}\nc,a,1\nc,d,{0}\n",
        "from,to,count\na,b,4\nb,c,{0}\nc,a,0\nc,d,2\n",
        "a,b,2\nb,c,{0}\nc,a,1.5\nc,d,3\n",
    ],
)
def test_an_unknown_weight_is_as_an_empty_cell(content, unknown):
    assert named_edges(read(content.format(unknown)).network) == edges("a~b|b~c|c~a|c~d")
    assert named_edges(read(content.format("")).network) == edges("a~b|b~c|c~a|c~d")


@pytest.mark.parametrize("unknown", ["NA", ""])
def test_a_rare_unknown_weight_in_a_long_table_keeps_its_edge(unknown):
    rows = [f"n{at},n{(7 * at + 1) % 20_011},{unknown if at == 9_001 else at % 5 + 1}" for at in range(20_000)]
    network = read("\n".join(["Source,Target,Weight", *rows])).network
    assert frozenset(("n9001", f"n{(7 * 9_001 + 1) % 20_011}")) in named_edges(network)


@pytest.mark.parametrize("unknown", ["NA", ""])
def test_among_all_pairs_an_unknown_weight_is_no_edge(unknown):
    rows = [f"{a},{b},{2 if a == 'a' else unknown}" for a, b in itertools.combinations("abcde", 2)]
    assert named_edges(read("\n".join(["from,to,weight", *rows])).network) == edges("a~b|a~c|a~d|a~e")


@pytest.mark.parametrize("unknown", [*UNKNOWN, ""])
def test_min_weight_keeps_an_unknown_weight(unknown):
    content = f"Source,Target,Weight\na,b,{unknown}\nb,c,2\nc,a,1.5\nc,d,3\n"
    assert named_edges(read(content, min_weight=2).network) == edges("a~b|b~c|c~d")


def test_a_missing_answer_on_a_tie_is_no_edge():
    assert named_edges(read("from,to,tie\na,b,yes\nb,c,NA\nc,a,no\nc,d,yes\n").network) == edges("a~b|c~d")


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        ("from,to\n1,2\n2,3\n3,NA\n4,NA\n4,1\n", "1 2 3 NA 4"),
        ("from,to\n1,2\n2,NaN\n", "1 2 NaN"),
        ("from,to\n1,2.0\n2,3.0\n3,nan\n", "1 2 3 nan"),
        ("1 2\n2 3\nnull 3\n3 1\n", "1 2 3 null"),
    ],
)
def test_a_missing_value_among_numbered_nodes_warns(content, labels):
    reading = read(content)
    assert reading.network.labels == tuple(labels.split())
    assert "likely a missing value" in " ".join(reading.assumptions)


@pytest.mark.parametrize("content", ["from,to\nZA,NA\nNA,AO\n", "from,to\n1,2\n2,X\n3,X\n4,1\n"])
def test_a_name_that_only_looks_missing_does_not(content):
    assert "missing" not in " ".join(read(content).changes)
