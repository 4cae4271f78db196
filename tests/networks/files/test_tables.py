"""Layouts of edge lists and matrices, and the options that settle ambiguous ones."""

import pytest

from tests.networks.files.support import edges, named_edges, read, refusal


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a,b", "a~b"),
        ("1 2\n2 3\n", "1~2|2~3"),
        ("1 2 5\n2 3 1\n3 1 2\n", "1~2|2~3|3~1"),
        ("1 2\t1\t99\n2 3\t1\t98\n", "1~2|2~3"),
        ("1\t2\n2 3\n", "1~2|2~3"),
        ("1 2 0,5\n2 3 1,5\n", "1~2|2~3"),
        ("1 2 0.5\n2 3\n3 4\n", "1~2|2~3|3~4"),
        ("a b {'weight': 1, 'kind': 'x'}\nb c {}\n", "a~b|b~c"),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0, 0)~(0, 1)|(0, 1)~(1, 1)"),
        ("1.0e+00 2.0e+00\n2.0e+00 1.0e+01\n", "1~2|2~10"),
        ("1,2.0\n2,3.0\n", "1~2|2~3"),
        ("1.1 1.10\n1.10 2.0\n", "1.1~1.10|1.10~2.0"),
        ("Smith, J;Lee, A\nLee, A;Ray, B\n", "Smith, J~Lee, A|Lee, A~Ray, B"),
        ("a,b,x;y\nb,c,z;y\n", "a~b|b~c"),
        ("<a> <b>\n<b> <c>\n", "<a>~<b>|<b>~<c>"),
        ("node1,node2\nnode2,node3\n", "node1~node2|node2~node3"),
        ("node1,node2\nann,bo\n", "ann~bo"),
        ("person,friend\nann,bo\n", "ann~bo"),
        ("year,from_city,to_city\n1999,Gent,Lyon\n", "Gent~Lyon"),
        ("who,whom,times\nann,bo,1\nbo,cy,2\n", "ann~bo|bo~cy"),
        ("start,a\nstart,end\na,end\n", "start~a|start~end|a~end"),
        (",0,1\n0,5,6\n1,6,7\n2,7,8\n", "5~6|6~7|7~8"),
        ('"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n', "a~b|b~c"),
        ("Source,Target\na,b\n\ufeffSource,Target\nb,c\n", "a~b|b~c"),
        ("#,Source,Target\n1,a,b\n2,b,c\n", "a~b|b~c"),
        ("#source target\na b\n#no more\nb c\n", "a~b|b~c"),
        ("#from,to\n1,2\n#2,3\n", "1~2"),
        ('Source,Target,Note\na,b,"one\n# two, three"\nb,c,\n', "a~b|b~c"),
        ("# time,source,target\n5,1,2\n7,2,3\n", "1~2|2~3"),
        ("# from a to b\n1 2 5 5\n2 3 5 5\n", "1~2|2~3"),
        ("a b 2020-01-01\nb c 2020-01-02\n", "a~b|b~c"),
        ("My own little network\n1 2\n2 3\n", "1~2|2~3"),
        ("0.5,a,b\n1.5,b,c\n", "a~b|b~c"),
        ("year,seller,buyer\n1990,a,b\n1991,b,c\n", "a~b|b~c"),
        ("1 2 3 4\n2 3\n3 4\n", "1~2|1~3|1~4|2~3|3~4"),
        ("1: 2 3\n2: 3 4\n", "1~2|1~3|2~3|2~4"),
        ("Ada: Bo, Cy\nBo: Cy, Di\n", "Ada~Bo|Ada~Cy|Bo~Cy|Bo~Di"),
        ("Source,Target,Weight\na,b,2\nb,c,1\nc,a,0\n", "a~b|b~c"),
        ("Source,Target,Time\na,b,2\nb,c,1\nc,a,0\n", "a~b|b~c|c~a"),
        (",e1,e2,e3\na,x,,x\nb,,x,\nc,,x,x\nd,x,,\n", "a~e1|a~e3|b~e2|c~e2|c~e3|d~e1"),
        (",oil,gas,sun\nEni,1,0,1\nBP,0,1,0\nOMV,0,1,0\nTotal,1,0,0\n", "Eni~oil|Eni~sun|BP~gas|OMV~gas|Total~oil"),
        ("friend1,friend2,age,name\nBo,Cy,9,Al\nCy,,8,Bo\nDi,Al,9,Cy\nAl,,7,Di\n", "Al~Bo|Al~Cy|Bo~Cy|Cy~Di|Di~Al"),
        ("who,first choice,second choice\nAl,Bo,Cy\nBo,Cy,Al\nCy,Di,Al\nDi,Al,Cy\n", "Al~Bo|Al~Cy|Bo~Cy|Cy~Di|Di~Al"),
        ("id,friend1,friend2\n1,2,3\n2,3,99\n3,4,99\n4,99,99\n", "1~2|1~3|2~3|3~4"),
        ("id,friend1,friend2\n96,97,98\n97,98,99\n98,96,\n", "96~97|96~98|97~98|97~99"),
        ("employee_id,name,manager_id\n2,Al,1\n3,Bo,1\n4,Cy,2\n5,Di,2\n", "2~1|3~1|4~2|5~2"),
        ("userId,movieId\n1,1\n1,2\n2,1\n", "left 1~right 1|left 1~right 2|left 2~right 1"),
        ("userId,movieId\n1,7\n1,8\n2,7\n", "1~7|1~8|2~7"),
        ("Survey 2020\nwho whom times\n1 2 5\n2 3 5\n3 1 7\n", "1~2|2~3|3~1"),
        ("a,b,c\n0,1,0\n1,0,1\n0,1,0\n", "a~b|b~c"),
        ("a,0,1,0\nb,1,0,1\nc,0,1,0\n", "a~b|b~c"),
        ("  a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n", "a~b|b~c"),
        (",7,8,9\n7,0,1,0\n8,1,0,1\n9,0,1,0\n", "7~8|8~9"),
        ("\t#a\t#b\t#c\n#a\t\t1\t\n#b\t\t\t1\n#c\t\t\t\n", "#a~#b|#b~#c"),
        ("7,8,9\n5,6,0\n6,0,2\n0,2,0\n", "7~8|8~9"),
        ("0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "0~1|1~2"),
        (",a,b,c\na,-,1,\nb,,-,1\nc,,,-\n", "a~b|b~c"),
        (",X1,A.B,c\n1,FALSE,TRUE,FALSE\nA B,TRUE,FALSE,TRUE\nc,FALSE,TRUE,FALSE\n", "1~A B|A B~c"),
        ("Groups,x,y,\n,a,b,c\na,0,1e-999,0\nb,0,0,-1\nc,0,0,0\n", "a~b|b~c"),
    ],
)
def test_layout(text, expected):
    network = read(text).network
    assert named_edges(network) == edges(expected)
    assert set(network.labels) == set().union(*edges(expected))


@pytest.mark.parametrize(
    ("text", "field", "answers"),
    [
        ("mentor,pupil\nann,bo\n", "header", {True: "ann~bo", False: "mentor~pupil|ann~bo"}),
        ("Friends 2020\n1 2\n2 3\n", "header", {True: "1~2|2~3"}),
        ("u v\na b\n", "header", {True: "a~b", False: "u~v|a~b"}),
        ("5 3\n1 2\n2 3\n3 4\n", "header", {True: "1~2|2~3|3~4", False: "5~3|1~2|2~3|3~4"}),
        ("4 4 3\n1 2\n2 3\n3 4\n", "header", {True: "1~2|2~3|3~4"}),
        ("0 1 2 3\n1 0 1 0\n2 1 0 0\n3 0 0 0\n", "header", {True: "1~2", False: "1~2|1~3|1~4|2~3"}),
        ("0 1 1\n1 2 1\n2 0 1\n", "format", {"edge-list": "0~1|1~2|2~0", "matrix": "1~2|1~3|2~3"}),
        (",x,y,z\na,0,1,0\nb,1,0,0\nc,0,0,0\n", "format", {"matrix": "a~b"}),
        ("a,b;c\nb,c;a\n", "delimiter", {"comma": "a~b;c|b~c;a", ";": "a,b~c|b,c~a"}),
        ("Lee,A Ray,B\nRay,B Fox,C\n", "delimiter", {"space": "Lee,A~Ray,B|Ray,B~Fox,C"}),
        ("ann bo friend\nbo cy foe\n", "delimiter", {"space": "ann~bo|bo~cy"}),
        ("a:b\nb:c\n", "delimiter", {":": "a~b|b~c"}),
        ("a,x,y\na,y,z\nb,v,w\nb,u,t\n", "columns", {"2,3": "x~y|y~z|v~w|u~t", "1,2": "a~x|a~y|b~v|b~u"}),
        ("Ada;Bo;Cy\nDi;Ed;Flo\nBo;Di;Flo\n", "format", {"edge-list": "Ada~Bo|Di~Ed|Bo~Di"}),
        (
            "0 1 0 1\n1 0 1 0\n0 0 0 0\n",
            "format",
            {"two-mode": "row 1~column 2|row 1~column 4|row 2~column 1|row 2~column 3"},
        ),
        ("1,2,1\n2,3,0\n3,4,1\n4,6,0\n2,6,1\n", "tie", {3: "1~2|3~4|2~6", "none": "1~2|2~3|3~4|4~6|2~6"}),
        ("a b\n#a c\nb c\n", "comments", {True: "a~b|b~c", False: "a~b|#a~c|b~c"}),
        ("Zoë,a\n".encode() + "Zoë,b\n".encode("cp1252"), "encoding", {"cp1252": "ZoÃ«~a|Zoë~b"}),
    ],
)
def test_ambiguity_names_the_option_that_settles_it(text, field, answers):
    error = refusal(text)
    assert error.field == field
    assert f"{field} option" in str(error)
    for answer, expected in answers.items():
        others = {"header": False} if field in ("encoding", "delimiter") else {}
        assert named_edges(read(text, **{field: answer}, **others).network) == edges(expected)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("0.5,a,b\n1.5,b,c\n", {"columns": (2, 3)}, "a~b|b~c"),
        ("year,seller,buyer\n1990,a,b\n1991,b,c\n", {"columns": "Seller, buyer"}, "a~b|b~c"),
        ("1 2 3 4\n2 3\n3 4\n", {"columns": "1,2"}, "1~2|2~3|3~4"),
        ("Id,Label\n1,a\n2,b\n", {"columns": "1,2"}, "1~a|2~b"),
        ("u,v,met\na,b,no\nb,c,yes\n", {"tie": "Met"}, "b~c"),
        ("a b\nb c\n", {"format": "edge-index"}, "a~b|b~c"),
        ("a likes b\n", {"format": "sif"}, "a~b"),
    ],
)
def test_options_overrule_the_evidence(text, options, expected):
    assert named_edges(read(text, **options).network) == edges(expected)


@pytest.mark.parametrize(
    ("content", "phrase"),
    [
        ("Zoë,a\na,b\n".encode("cp1252"), "Assumed the encoding Windows-1252"),
        ("Survey\nSource,Target\na,b\n", "Skipped 1 title line, starting with 'Survey'"),
        ("Bo,a\nBO,a\n", "such as 'Bo' and 'BO'"),
        ("1 2\n2 3\n3 4\nNaN 4\n", "such as 'NaN'"),
        ("a,b,0\nb,c,0.5\n", "Kept 1 edge of weight 0"),
        ("# Nodes: 3 Edges: 9\n1 2\n2 3\n", "announces 9 edges, but the file has 2"),
        ("1 2\n# 2 3\n3 4\n", "Skipped 1 comment line, the last on line 2"),
    ],
)
def test_assumption_is_reported(content, phrase):
    assert any(phrase in change for change in read(content).changes)


@pytest.mark.parametrize("row", ["{} {}", "n{},n{}", '"n {}";"n {}";"x\ny"', "{}\t{}\t1\n"])
def test_long_file_keeps_every_row_and_its_line_numbers(row):
    text = "".join(row.format(node, node + 1) + "\n" for node in range(12_000))
    network = read(text).network
    assert network.edges.tolist() == [[node, node + 1] for node in range(12_000)]
    lines = text.count("\n")
    assert str(refusal(text + "alone\n")).startswith(f"Line {lines + 1:,}:")


@pytest.mark.parametrize("labels", ["none", "names", "numbers"])
def test_matrix_larger_than_the_rows_that_decide_the_layout(labels):
    size = 400
    rows = [["1" if abs(row - column) == 1 else "0" for column in range(size)] for row in range(size)]
    if labels != "none":
        names = [f"n{node}" if labels == "names" else str(node) for node in range(size)]
        rows = [["", *names], *([name, *row] for name, row in zip(names, rows, strict=True))]
    reading = read("\n".join(map(",".join, rows)))
    assert reading.network.edges.tolist() == [[node, node + 1] for node in range(size - 1)]
    assert "must be square" in str(refusal("\n".join(map(",".join, rows[:-1]))))


@pytest.mark.parametrize(
    "option",
    [
        {"format": "csv"},
        {"header": "yes"},
        {"delimiter": ",,"},
        {"delimiter": '"'},
        {"encoding": "zlib"},
        {"encoding": "punycode"},
        {"encoding": "\0"},
        {"columns": "1"},
        {"columns": "1,1"},
        {"columns": "1,9"},
        {"comments": 1},
        {"tie": "9"},
        {"tie": 1},
        {"tie": True},
        {"largest_component": "no"},
    ],
)
def test_bad_option(option):
    assert refusal("1 2\n2 3\n", **option).field == next(iter(option))


def test_people_and_their_groups_are_read_with_a_warning_and_a_tree_without():
    def doubts(rows):
        return [change for change in read("".join(f"{a},{b}\n" for a, b in rows)).changes if "table of nodes" in change]

    names = ["Ada", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Hal", "Ivy", "Jo", "Kim", "Lu"]
    assert doubts(zip(names, ["Red", "Blue", "Green"] * 4, strict=True))
    assert not doubts((child, (child - 1) // 3) for child in range(1, 60))
