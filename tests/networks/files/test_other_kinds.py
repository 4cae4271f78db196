"""Files that are not read are refused as what they are, and tables that resemble them are still read."""

import bz2
import gzip
import pickle
import re
from pathlib import Path

import networkx as nx
import pytest

import llna
from llna.cli import main
from llna.networks.files import ReadLimits
from llna.networks.files.formats.recognising import recognise
from tests.networks.files.packing import workbook, zipped
from tests.networks.files.support import refusal

KARATE = nx.karate_club_graph()
RDS = b"X\n\0\0\0\3\0\4\3\1\0\3\5\0"


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (b" \n", "empty"),
        (b"# nothing\n", "only comments"),
        (pickle.dumps([(1, 2)]), "pickle"),
        (gzip.compress(pickle.dumps([(1, 2)]), mtime=0), "pickle"),
        (bz2.compress(b"1 2\n"), "bzip2"),
        (b"PK\x03\x04rest", "zip"),
        (gzip.compress(b"1 2\n", mtime=0)[:-3], "ends too early"),
        (gzip.compress(b"1 2\n", mtime=0)[:-8] + bytes(8), "damaged"),
        (b"<!DOCTYPE html>\n<html>a b</html>", "web page"),
        ('{"name": "a", "children": []}', "JSON, but not"),
        ("[[0, 1], [1, 0]]", "JSON, but not"),
        ("{'a': ['b']}", "Python literal"),
        ("graph G {\na -- b\n}", "DOT"),
        ("/* by a\nprogram */\n// and more\nstrict digraph {\na -> b\n}", "DOT"),
        ("c comment\np edge 2 1\ne 1 2\n", "DIMACS"),
        (nx.to_graph6_bytes(KARATE), "graph6"),
        (nx.to_graph6_bytes(KARATE, header=False) * 2, "graph6"),
        (nx.to_graph6_bytes(nx.cycle_graph(100), header=False), "graph6"),
        (nx.to_sparse6_bytes(KARATE, header=False), "sparse6"),
        ("&BP_\n", "digraph6"),
        ("# a\nb\nc\n# b\nc\n", "LGL"),
        ("# a\nb 1\nc 2\n# b\nc 1\n", "LGL"),
        ("# 0\n1 5\n2 7\n# 1\n2 4\n# 2\n3 1\n", "LGL"),
        ("\n".join(nx.generate_multiline_adjlist(KARATE)), "adjacency list"),
        ("a 0\nb 1\nc {}\nc 0\n", "adjacency list"),
        ("1 Ada\n2 Bo Ray\n3 Cy\n#\n1 2 likes\n2 3\n", "TGF"),
        ("1\n2\n#\n1 2\n", "TGF"),
        ("@prefix ex: <urn:example:> .\nex:a ex:knows ex:b .\n", "Turtle"),
        ("<urn:a> <urn:knows> <urn:b> .\n", "RDF"),
        ("((a:0.1,b:0.2):0.3,c:0.4);\n", "Newick"),
        ("(a,b,(c,d)e)f;", "Newick"),
        ("graph TD\n a --> b\n", "Mermaid"),
        (RDS, "R data"),
        (gzip.compress(b"RDX3\n" + RDS, mtime=0), "R data"),
        (b"<stata_dta><header>", "Stata"),
        (b"$FL2@(#) IBM SPSS", "SPSS"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", ".xls"),
        (zipped({"mimetype": "", "content.xml": "", "META-INF/manifest.xml": ""}), ".ods"),
        (zipped({"CytoscapeSession-2024/3.0.0.version": ""}), "Cytoscape"),
        (zipped({"Project_xml": "", "Workspace_1_xml": ""}), "Gephi"),
        (zipped({"word/document.xml": ""}), "Word"),
        ("#N Glider\nx = 3, y = 3, rule = B3/S23\nbo$2bo$3o!\n", "Watch page"),
        ("!Name: Glider\n.O.\n..O\nOOO\n", "Watch page"),
        ("#Life 1.06\n0 -1\n1 0\n-1 1\n", "Watch page"),
        ("#Life 1.05\n#P -1 -1\n.*\n..*\n***\n", "Watch page"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_other_kind_of_file_is_named(content, named):
    message = str(refusal(content))
    assert named in message
    assert "option" not in message


@pytest.mark.parametrize(
    "text",
    [
        "# train\n1 2\n3 4\n# test\n5 6\n",
        "# 1\n1 2\n1 3\n# 2\n2 3\n# 3\n3 4\n",
        "# friends\nAda 1\nBo 2\n",
        "1 2\n2 3\n3 1\n#\n1 3\n",
        "# Title\n#\n1 2\n",
        "D|E\n",
        "@base @prefix\n@prefix @bo\n",
        "(0, 1);(0, 2)\n((0, 1), 2);(0, 3)\n",
        "1,2,{}\n2,3,{}\n",
        "1 2 {}\n2 3 {'weight': 2}\n",
        "dl n\nn ua\n",
        "O O\n",
        "x y\n",
        "name,format\na,b\n",
        "1 0\n",
        "9 3\n2 3\n1 3\n1 2\n",
        "4 4\n1 2\n2 3\n3 4\n4 1\n",
        "4 4\n1 2 3\n2 1 3\n3 1 2 4\n4 3\n",
    ],
)
def test_table_is_not_taken_for_another_kind(text):
    assert recognise(text, ReadLimits()) is None


def assert_refused_as_results(text):
    rows = [line.split(",") for line in text.splitlines()[:5]]
    resaved = "\n".join(";".join(row).replace(".", ",") for row in rows).encode("utf-8-sig")
    for content in text, resaved, workbook(Results=rows):
        assert "llna's own results" in str(refusal(content))


def test_results_of_studies_with_and_without_a_rule_are_refused():
    on = llna.Network.from_networkx(KARATE)
    small = {"starts": 2, "steps": 2}
    results = [llna.simulate(llna.Rule(5, 6, 28), on, **small), llna.census(1, on, **small)]
    assert {"rule" in result.request.arguments() for result in results} == {True, False}
    for chosen in [results[0]], [results[1]], results[::-1]:
        assert_refused_as_results(llna.to_csv(*chosen))
    assert "llna's own results" in str(refusal(llna.to_json(*results)))


@pytest.mark.parametrize("command", ["genotype highlife", "candidates 3", "network --example karate"])
def test_listings_of_the_command_line_are_refused(command, tmp_path):
    for name in "listing.csv", "listing.json":
        main([*command.split(), "--output", str(tmp_path / name)])
    assert_refused_as_results((tmp_path / "listing.csv").read_text(encoding="utf-8"))
    assert "llna's own results" in str(refusal((tmp_path / "listing.json").read_bytes()))


def test_curves_of_the_watch_page_are_refused():
    script = (Path(__file__).parents[3] / "assets" / "watch" / "downloads.js").read_text(encoding="utf-8")
    assert_refused_as_results(re.search(r'"(step,[\w,]+)"', script)[1] + "\n0,5,0.5,1,0.1\n")
