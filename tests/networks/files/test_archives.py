"""Zips and Excel workbooks."""

import datetime
import gzip
import subprocess
import sys
import tracemalloc
import zipfile

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from llna.networks.files import ReadLimits
from llna.networks.files.options import valid_options
from llna.networks.files.preview import preview_bytes
from tests.networks.files.packing import unzipped, workbook, zipped
from tests.networks.files.support import edges, named_edges, read, refusal
from tests.networks.files.test_fuzz import check

PATH = "Source,Target\nAda,Bo\nBo,Cy\n"
RING = "Source,Target\nAda,Bo\nBo,Cy\nCy,Di\nDi,Ada\n"
NODES = "Id,Age,Town\nAda,31,Ghent\nBo,28,Ghent\nCy,45,Leuven\nDi,52,Ghent\n"
PROSE = "The file holds the ties of a club in the spring.\nPlease cite the paper if you use the file.\n"
SHEET = "xl/worksheets/sheet1.xml"


def rows(text):
    return [line.split(",") for line in text.splitlines()]


def edited(old, new, member=SHEET):
    members = unzipped(BOOK)
    assert old in members[member]
    return zipped(members | {member: members[member].replace(old, new)})


def preview(content, **options):
    return preview_bytes(content, name="test", options=valid_options(**options), limits=ReadLimits())


BOOK = workbook(Ties=rows(PATH))
PACKERS = {
    "zip": lambda **parts: zipped(parts),
    "workbook": lambda **parts: workbook(**{name: rows(text) for name, text in parts.items()}),
}
each_container = pytest.mark.parametrize("pack", PACKERS.values(), ids=list(PACKERS))


def test_zip_with_one_network_among_other_things():
    others = {"README.txt": PATH, "a/LICENSE": PATH, "__MACOSX/._ties": "\0", "plot.png": "", "club.txt": PROSE}
    reading = read(zipped(others | {"a/ties.csv.gz": gzip.compress(RING.encode())}))
    assert (reading.network.n_edges, reading.format, reading.assumptions) == (4, "Edge list", ())
    assert reading.changes[0] == "Read the file 'a/ties.csv.gz' of the zip."
    assert "'club.txt'" in reading.changes[-1]


def test_list_of_properties_is_no_rival_of_a_network():
    assert read(zipped({"about.csv": "# key, value\nname,club\nyear,1977\n", "ties": RING})).network.n_edges == 4


@each_container
def test_several_networks_are_a_question(pack):
    content = pack(About=PROSE, Path=PATH, Ring=RING)
    offers = refusal(content).offers
    assert [(dict(offer.options), offer.n_nodes, offer.n_edges) for offer in offers] == [
        ({"part": "Path"}, 3, 2),
        ({"part": "Ring"}, 4, 4),
    ]
    assert [read(content, part=part).network.n_edges for part in ("Path", "ring", 3)] == [2, 4, 4]
    assert refusal(content, part="Star").field == "part"
    assert preview(content).glimpse.rows == []
    assert [offer.options["part"] for offer in preview(content, part="Ring").offers] == ["Ring", "Path"]


@each_container
def test_table_of_nodes_adds_the_isolated_ones(pack):
    content = pack(Nodes=NODES, Ties=PATH)
    for options in {}, {"part": "Ties"}, {"columns": "1,2"}:
        reading = read(content, **options)
        assert reading.network.labels == ("Ada", "Bo", "Cy", "Di")
        assert any("Added 1 node" in change for change in reading.changes)
    assert preview(content).glimpse.rows[0] == ["Source", "Target"]
    assert read(pack(Nodes=NODES.replace("Ada", "Eve"), Ties=PATH)).network.n_nodes == 3
    assert "table of nodes" in str(refusal(pack(Nodes=NODES)))


@each_container
def test_broken_network_is_not_passed_over_for_a_smaller_one(pack):
    assert "'Large'" in str(refusal(pack(Large=RING + "Ada,\n", Small=PATH)))
    assert "no network" in str(refusal(pack(About=PROSE)))


def test_question_of_a_part_keeps_to_that_part():
    unclear = '{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": [{"source": 1, "target": 2}]}'
    for others, count in ({}, 2), ({"ring.csv": RING}, 3):
        content = zipped({"graph.json": unclear} | others)
        offers = refusal(content).offers
        assert len({read(content, **offer.options).network.fingerprint for offer in offers}) == count


def test_workbook_in_a_zip():
    content = zipped({"book.xlsx": workbook(Path=rows(PATH), Ring=rows(RING))})
    assert [read(content, **offer.options).network.n_edges for offer in refusal(content).offers] == [2, 4]


def test_cells_become_the_text_that_they_show():
    table = [
        [],
        [None, "When", "From", "To"],
        [None, datetime.date(2024, 5, 1), 3.0, "Lee,\nAnn"],
        [None, 2.5, 3, True],
    ]
    seen = preview(workbook(Ties=table), columns="From,To")
    assert named_edges(seen.reading.network) == edges("3~Lee, Ann|3~TRUE")
    assert seen.glimpse.rows[1][0] == "2024-05-01"
    assert "Read line 2 as the header." in seen.reading.changes


def test_wrong_declared_size_loses_no_rows():
    assert read(edited(b'ref="A1:B3"', b'ref="A1:B2"')).network.n_edges == 2
    assert read(edited(b'ref="A1:B3"', b'ref="A1:XFD1048576"')).network.n_edges == 2


def test_formula_without_a_result_is_reported():
    matrix = [[None, "a", "b", "c"], ["a", 0, 1, "=1"], ["b", 1, 0, 1], ["c", "=1", 1, 0]]
    assert "formulas" in read(workbook(Ties=matrix)).assumptions[0]


@settings(max_examples=10)
@given(st.builds(nx.gnm_random_graph, st.integers(5, 12), st.integers(6, 30), st.integers(0, 10**6)))
def test_workbook_round_trip(graph):
    matrix = [[None, *graph], *([a, *(int(graph.has_edge(a, b)) for b in graph)] for a in graph)]
    for table in matrix, [("from", "to"), *graph.edges]:
        assert named_edges(read(workbook(Ties=table)).network) == {frozenset(map(str, edge)) for edge in graph.edges}


def encrypted():
    data = bytearray(zipped({"ties": PATH}))
    data[data.index(b"PK\x01\x02") + 8] |= 1
    return bytes(data)


def understated():
    data = bytearray(zipped({"ties": bytes(50_000_000)}))
    at = data.index(b"PK\x01\x02") + 24
    data[at : at + 4] = (10).to_bytes(4, "little")
    return bytes(data)


def far_cells(count):
    far = b"".join(b'<row r="%d"><c r="XFD%d"><v>1</v></c></row>' % (row, row) for row in range(4, 4 + count))
    return edited(b"</sheetData>", far + b"</sheetData>")


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: zipped({}), "no network"),
        (lambda: zipped({"README.md": PROSE}), "only 'README.md'"),
        (lambda: zipped({"ties": PATH})[:-30], "damaged"),
        (lambda: zipped({"ties": PATH}, zipfile.ZIP_STORED).replace(b"Ada", b"Eve"), "damaged"),
        (lambda: zipped({"ties": PATH}, zipfile.ZIP_BZIP2), "unusual"),
        (lambda: zipped({"inner.zip": zipped({"ties": PATH})}), "inside a zip"),
        (encrypted, "encrypted"),
        (understated, "damaged"),
        (lambda: zipped(dict.fromkeys("abc", bytes(4_000_000))), "limit"),
        (lambda: zipped(dict.fromkeys("abc", gzip.compress(bytes(4_000_000)))), "limit"),
        (lambda: edited(b"</sheetData>", b""), "damaged"),
        (lambda: edited(b"<worksheet", b'<!DOCTYPE a [<!ENTITY a "b">]><worksheet'), "never expanded"),
        (lambda: edited(b"</sheetData>", b"<a/>" * 2_000_000 + b"</sheetData>"), "limit"),
        (lambda: edited(b"</sheetData>", b"<a>" * 200 + b"</sheetData>"), "nesting"),
    ],
)
def test_refusal_takes_little_memory(make, reason):
    content = make()
    tracemalloc.start()
    try:
        assert reason in str(refusal(content, limits=ReadLimits(unpacked_bytes=10_000_000)))
        assert tracemalloc.get_traced_memory()[1] < 30_000_000
    finally:
        tracemalloc.stop()


def test_sheet_of_notes_is_passed_over():
    reading = read(
        workbook(Notes=[["Exported on 1 May 2025 from the survey"], ["Version 2"]], Empty=[], Ties=rows(PATH))
    )
    assert (reading.network.n_edges, reading.assumptions) == (2, ())


def test_far_away_cells_are_refused(monkeypatch):
    monkeypatch.setattr("llna.networks.files.containers.workbook._MOST_CELLS", 100_000)
    assert "limit" in str(refusal(edited(b'<row r="3"', b'<row r="99999999999"')))
    assert "limit" in str(refusal(far_cells(50)))


changes = st.lists(st.tuples(st.integers(0, 10**4), st.binary(max_size=2)), min_size=1, max_size=3)


def damaged(data, edits):
    for position, piece in edits:
        position %= len(data)
        data = data[:position] + piece + data[position + max(len(piece), 1) :]
    return data


@settings(max_examples=150)
@given(st.sampled_from([BOOK, zipped({"a": PATH, "b": NODES})]), changes, st.sampled_from([{}, {"part": 1}]))
def test_damaged_zips(data, edits, options):
    check(damaged(data, edits), options)


@settings(max_examples=100)
@given(st.sampled_from([SHEET, "xl/workbook.xml", "xl/styles.xml", "[Content_Types].xml"]), changes)
def test_damaged_workbooks(member, edits):
    members = unzipped(BOOK)
    check(zipped(members | {member: damaged(members[member], edits)}), {})


def test_openpyxl_is_imported_only_for_a_workbook():
    script = "import sys, llna.networks.files; sys.exit('openpyxl' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
