import io

import openpyxl
import pytest

from tests.networks.files.packing import unzipped, workbook, zipped
from tests.networks.files.support import edges, named_edges, read, refusal

HEADER = ["Source", "Target"]


def merged(rows, cells):
    book, stream = openpyxl.load_workbook(io.BytesIO(workbook(Ties=rows))), io.BytesIO()
    book.active.merge_cells(cells)
    book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#DIV/0!", "#NAME?", "#VALUE!", "#NV", "#¡REF!", "Err:502"])
@pytest.mark.parametrize(
    ("content", "line", "column"),
    [
        ("Source,Target\nAnn,Bo\nBo,{0}\nCy,{0}\n", 3, 2),
        ("Source,Target\nAnn,Bo\n{0},Di\nBo,Cy\n", 3, 1),
        ("Source;Target;Weight\nAnn;Bo;{0}\nBo;Cy;1\n{0};{0};2\n", 4, 1),
        ("1\t2\n2\t3\n{0}\t7\n3\t1\n", 3, 1),
        ("1 2\n2 3\n{0} 7\n3 1\n", 3, 1),
        ("{0},{0}\n1,2\n2,3\n3,1\n", 1, 1),
        (",a,b,{0}\na,0,1,1\nb,1,0,0\n{0},1,0,0\n", 1, 4),
    ],
)
def test_an_error_as_a_node_is_refused(error, content, line, column):
    assert f"Line {line}: '{error}' in column {column} is a spreadsheet's error" in str(refusal(content.format(error)))


def test_an_error_in_a_workbook_is_named_by_its_cell():
    rows = [[], [None, *HEADER], [None, "Ann", "Bo"], [None, "Bo", "#N/A"], [None, "Cy", "Ann"]]
    assert "Cell C4" in str(refusal(workbook(Ties=rows)))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Source,Target,Note\na,b,#N/A\nb,c,#REF!\n", "a~b|b~c"),
        ("Source,Target,Weight\na,b,#DIV/0!\nb,c,2\n", "a~b|b~c"),
        ("#N/A marks what is missing\na b\nb c\n", "a~b|b~c"),
        ("# #REF! was removed\na,b\nb,c\n", "a~b|b~c"),
        ("Source,Target\n#CA,#NV\n#NV,#AZ\n", "#CA~#NV|#NV~#AZ"),
    ],
)
def test_errors_elsewhere_do_no_harm(content, expected):
    assert named_edges(read(content).network) == edges(expected)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("Ann_x000D_", "Ann"),
        ("Ann_x000d__x000A_", "Ann"),
        ("Ann_x0020_Lee", "Ann Lee"),
        ("well_x005F_x0041_", "well_x0041_"),
        ("tile_x0001_", "tile_x0001_"),
        ("half_xD800_", "half_xD800_"),
    ],
)
def test_escapes_are_decoded(written, meant):
    assert read(workbook(Ties=[HEADER, ["Bo", written], ["Cy", "Bo"]])).network.labels == ("Bo", meant, "Cy")


def test_escapes_in_shared_strings_are_decoded_once():
    members = unzipped(workbook(Ties=[HEADER, ["Bo", 0], ["Cy", 1]]))
    space, kind = "http://schemas.openxmlformats.org/spreadsheetml/2006/main", "application/vnd.openxmlformats"
    strings = "<si><t>well_x005F_x0041_</t></si><si><t>Bo_x000D_</t></si>"
    members["xl/sharedStrings.xml"] = f'<sst xmlns="{space}">{strings}</sst>'
    kind += "-officedocument.spreadsheetml.sharedStrings+xml"
    override = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{kind}"/></Types>'
    members["[Content_Types].xml"] = members["[Content_Types].xml"].replace(b"</Types>", override.encode())
    members["xl/worksheets/sheet1.xml"] = members["xl/worksheets/sheet1.xml"].replace(b't="n"', b't="s"')
    assert read(zipped(members)).network.labels == ("Bo", "well_x0041_", "Cy")


def test_merged_ends_are_named():
    rows = [HEADER, ["Ann", "Bo"], [None, "Cy"], ["Bo", "Cy"], ["Cy", "Di"]]
    assert "A2:A3 are merged" in str(refusal(merged(rows, "A2:A3")))


def test_merged_weights_warn_and_a_merged_title_does_not():
    rows = [["Survey"], [*HEADER, "Weight"], ["Ann", "Bo", 2], ["Bo", "Cy"], ["Cy", "Di", 1]]
    assert "C3:C4" in " ".join(read(merged(rows, "C3:C4")).assumptions)
    assert "merged cells" not in " ".join(read(merged(rows, "A1:C1")).changes)
    assert "merged" not in str(refusal(merged([*rows, ["Di", None, 1]], "A1:C1")))


@pytest.mark.parametrize(
    ("rows", "cell"),
    [
        ([HEADER, ["Ann", "Bo"], ["Bo", "=A2"], ["Cy", "Ann"]], "B3"),
        ([HEADER, ["Ann", "=A3"], ["Bo", "=A2"]], "B2"),
        ([HEADER, ["=D1", "=D2"], ["=D2", "=D3"]], "A2"),
        ([["Ann", "=A2"], ["Bo", "=A1"]], "B1"),
        ([["=D1", "=D2"]], "A1"),
    ],
)
def test_a_formula_without_a_stored_value_is_named(rows, cell):
    assert f"Cell {cell} has a formula without a stored value" in str(refusal(workbook(Ties=rows)))


def test_a_shared_formula_is_named_too():
    members = unzipped(workbook(Ties=[HEADER, ["Ann", "Bo"], ["Bo", "=A2"], ["Cy", "Ann"]]))
    sheet = "xl/worksheets/sheet1.xml"
    members[sheet] = members[sheet].replace(b"<f>A2</f>", b'<f t="shared" si="0"/>')
    assert "Cell B3 has a formula" in str(refusal(zipped(members)))
