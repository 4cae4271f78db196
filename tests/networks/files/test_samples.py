"""One small file for each kind of fault, also as people save it, and other people's real files."""

import csv
import gzip
import re

import pytest

from llna import InputError
from llna.networks.files import read_file, read_network
from tests.networks.files.packing import zipped
from tests.networks.files.support import SAMPLES, read

PATH = [[0, 1], [1, 2]]
EXPECTED = {
    "no-labels.gml": ("GML", "7|8|9", [[0, 1]]),
    "repeated-edges.gml": ("GML", "a|b", [[0, 1]]),
    "repeated-labels.gml": ("GML", "Lee|Lee|Ray", PATH),
    "non-ascii.gml": ("GML", 'Zoë #1|André [R&D]|李 "Li" 明', PATH),
    "no-namespace.graphml": ("GraphML", "a|b|c", [[0, 1]]),
    "yed-groups.graphml": ("GraphML", "Zoë|n1|Bo & Cy", [[0, 2]]),
    "version-1.2.gexf": ("GEXF", "Zoë|Bo|2", PATH),
    "no-vertex-lines.net": ("Pajek", "1|2|3|4", PATH),
    "several-arcs.net": ("Pajek", 'Ann Lee|Joe "Big" Ray|Zoë', PATH),
    "edgeslist.net": ("Pajek", "a|b|c|d", [[0, 1], [0, 2], [0, 3], [1, 2]]),
    "two-mode-matrix.paj": ("Pajek", "1|2|3|4|5", [[0, 2], [0, 4], [1, 3]]),
    "vector-first.paj": ("Pajek", "Zoë|Bo|Cy", PATH),
    "triangles.graph": ("METIS", "1|2|3|4|5", [[0, 1], [0, 2], [1, 2], [2, 3], [2, 4], [3, 4]]),
    "weights.metis": ("METIS", "1|2|3|4", [[0, 1], [1, 2], [1, 3]]),
    "lower-half.dl": ("UCINET DL", "Zoë|Ann Lee|Bo", PATH),
    "embedded-labels.dl": ("UCINET DL", "Zoë|Bo|Cy|Di", PATH),
    "two-mode-lists.dl": ("UCINET DL", "Zoë|Bo|golf|chess|judo", [[0, 2], [0, 4], [1, 3]]),
    "by-position.json": ("Node-link JSON", "Zoë|Bo|Cy", PATH),
    "cytoscape.json": ("Node-link JSON", "Zoë|Bo|Cy", PATH),
    "single-percent.mtx": ("Matrix Market", "1|2|3|4", PATH),
    "spaces-and-quotes.csv": (
        "Edge list",
        'Ann Lee|Smith, J|Joe "Big" Ray|"Lil" Kim|O\'Neil',
        [[0, 1], [0, 2], [3, 4]],
    ),
    "spaces-and-quotes.txt": ("Edge list", "Ann Lee|Bo Ray|O'Neil", PATH),
    "hash-in-names.csv": ("Edge list", "C#|F#|#lang|No #1", [[0, 1], [0, 2], [1, 3]]),
    "hashtags.txt": ("Edge list", "#python|#rust|#go", PATH),
    "missing-value-names.csv": ("Edge list", "NA|null|NaN|None", [[0, 1], [0, 3], [1, 2]]),
    "leading-zeros.txt": ("Edge list", "1|01|001", PATH),
    "header-over-numbers.tsv": ("Edge list", "1|2|3", PATH),
    "gephi.csv": ("Edge list", "Zoë|Bo|Ann Lee", PATH),
    "konect-bipartite.txt": ("Edge list", "left 1|right 1|right 2|left 2", [[0, 1], [0, 2], [1, 3]]),
    "labelled-matrix.csv": ("Adjacency matrix", "Zoë|Bo|Ann Lee", PATH),
    "bare-matrix.txt": ("Adjacency matrix", "1|2|3", PATH),
}
SAVED = {
    "as it is": lambda text: text.encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Windows-1252": lambda text: text.encode("cp1252", "xmlcharrefreplace"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "blank rows": lambda text: ("\n \n" + text.replace("\n", "\n\n")).encode(),
    "trailing spaces": lambda text: text.replace("\n", " \n").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "code fence": lambda text: f"```\n{text}```\n".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip in two parts": lambda text: gzip.compress(text[:9].encode()) + gzip.compress(text[9:].encode()) + bytes(9),
    "zip": lambda text: zipped({"data/network": text}),
}
KEYWORDS = r"\b(graph|graphml|gexf|nodes?|edges?|id|label|source|target|vertices|arcs|edgeslist|matrix\w*|coordinate)\b"


def sample(name):
    return (SAMPLES / name).read_text(encoding="utf-8")


def summary(reading):
    return reading.format, "|".join(reading.network.labels), sorted(reading.network.edges.tolist())


def test_every_sample_is_checked():
    assert {path.name for path in SAMPLES.iterdir()} == set(EXPECTED)


@pytest.mark.parametrize("name", EXPECTED)
def test_sample_reads_the_same_however_it_is_saved(name):
    assert {way: summary(read(save(sample(name)))) for way, save in SAVED.items()} == dict.fromkeys(
        SAVED, EXPECTED[name]
    )


@pytest.mark.parametrize("name", [name for name in EXPECTED if not name.endswith(".json")])
def test_keywords_may_be_in_capitals(name):
    assert summary(read(re.sub(KEYWORDS, lambda word: word[0].upper(), sample(name), flags=re.I))) == EXPECTED[name]


@pytest.mark.parametrize("name", ["gephi.csv", "labelled-matrix.csv", "missing-value-names.csv"])
@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace(",", ";").replace(".", ","),
        lambda text: text.replace(",", "\t"),
        lambda text: text.replace(",", " , "),
        lambda text: text.replace("\n", ",\n") + ",,\n,,\n",
        lambda text: re.sub(r"[^,\n]+", r'"\g<0>"', text),
        lambda text: "sep=;\n" + text.replace(",", ";"),
        lambda text: "Our survey,,\n,,\n" + text,
        lambda text: "Survey of 2024, second wave\n" + text,
        lambda text: "# Exported: today\n" + text,
        lambda text: "".join(",".join(line.split(",")[::-1]) + "\n" for line in text.splitlines()),
        lambda text: text.replace("ë", "e\u0308", 1).replace("Ann Lee", "Ann\xa0Lee", 1),
    ],
)
def test_table_reads_the_same_from_any_spreadsheet(name, change):
    assert summary(read(change(sample(name)))) == EXPECTED[name]


@pytest.mark.parametrize("host", ["http://www.gexf.net", "http://gexf.net", "http://www.gephi.org/gexf"])
@pytest.mark.parametrize("version", ["1.0", "1.1draft", "1.2draft", "1.2", "1.3"])
def test_every_gexf_namespace(host, version):
    text = sample("version-1.2.gexf").replace("http://www.gexf.net/1.2draft", f"{host}/{version}")
    assert summary(read(text)) == EXPECTED["version-1.2.gexf"]


ONE_OF_TWO_ONE_WAY = "Dropped the directions, although 1 of 2 edges go one way only. The directed option keeps them."


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("leading-zeros.txt", []),
        ("no-labels.gml", ["Kept 1 isolated node."]),
        ("repeated-edges.gml", ["Merged 2 duplicate edges (repeated or reversed)."]),
        ("repeated-labels.gml", ["Kept 2 nodes apart that share a name, such as 'Lee'."]),
        ("version-1.2.gexf", [ONE_OF_TWO_ONE_WAY, "Ignored the weight of 1 edge."]),
        ("bare-matrix.txt", [ONE_OF_TWO_ONE_WAY]),
        (
            "gephi.csv",
            [
                "Read line 1 as the header.",
                "Took the edges from columns 'Source' and 'Target', and ignored 3 other columns.",
                ONE_OF_TWO_ONE_WAY,
                "Dropped the weights, which run from 1.5 to 2: every edge counts alike. "
                "The min_weight option chooses edges by weight.",
            ],
        ),
    ],
)
def test_changes_are_listed(name, changes):
    assert list(read_file(SAMPLES / name).changes) == changes


def test_largest_component():
    reading = read("a b\nc d\nd e\nf f\n", largest_component=True)
    assert reading.network.labels == ("c", "d", "e")
    assert reading.changes[-1] == "Took the largest component only, which leaves out 3 nodes and 1 edge."


def test_the_name_is_kept_and_does_not_decide_the_format(tmp_path):
    (tmp_path / "really-gml.csv").write_text(sample("no-labels.gml"))
    network = read_network(str(tmp_path / "really-gml.csv"))
    assert (network.name, network.labels) == ("really-gml.csv", ("7", "8", "9"))


@pytest.mark.parametrize("path", [SAMPLES / "absent.csv", SAMPLES, "a\0b", 3, None])
def test_unreadable_path(path):
    with pytest.raises(InputError) as caught:
        read_network(path)
    assert caught.value.field == "path"


def test_real_files_give_their_counts(reference_dir):
    with (reference_dir / "networks" / "manifest.csv").open(encoding="utf-8") as manifest:
        expected = {
            row["file"]: [int(row[key]) for key in ("nodes", "edges", "isolated")] for row in csv.DictReader(manifest)
        }
    networks = {name: read_file(reference_dir / "networks" / name).network for name in expected}
    assert expected
    assert {name: [net.n_nodes, net.n_edges, (net.degrees == 0).sum()] for name, net in networks.items()} == expected
