import pytest

from tests.networks.files.packing import zipped
from tests.networks.files.support import read, refusal

MODELS = [
    "targets, factors\nA, B & !C\nB, A\nC, B\n",
    "Targets,Factors\r\nA,B&!C\r\nB,A\r\nC,1\r\n",
    "# a model\n\ntargets, factors\n# of three\nA, B\nB, C\nC, A\n",
    "targets, factors\nA, X | Y\nB, A\n",
    "targets, factors, probabilities\nA, B & C, 0.6\nA, B, 0.4\nB, A, 1\nC, !A, 1\n",
    "targets, factors\nA, maj(A, B, C)\nB, A & C\nC, B[-2]\n",
    "A, B & !C\nB, A\nC, B\n",
    "A, !B\nB, !C\nC, !A\n",
    "A, B | C\nB, A\nC, 0\n",
    "A,\t(X & Y) | Z  # three inputs\nB,\tA\n",
    "v_1, v_2&v_3\nv_2, v_1\nv_3, v_3\n",
    "A, B & C, 0.6\nA, !B, 0.4\nB, A, 1\nC, A, 1\n",
    "A *= B and not C\nB *= A or C\nC *= not A\n",
    "A* = B\nB* = A\n",
    "# start\nA = B = True\nC = Random\nD = (1, 1, 0.5)\n\n1: A* = B and (not C)\n2: Ca2+c* = False\n",
    "A = ( B AND NOT C )\nB = A\nC = B\n",
]


@pytest.mark.parametrize("model", MODELS)
def test_a_model_is_refused_by_name(model):
    assert "Boolean model" in str(refusal(model))
    assert "Boolean model" in str(refusal(zipped({"model.bnet": model})))


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("from,to\nVerizon,AT&T\nSprint,Verizon\nComcast,AT&T\n", "AT&T"),
        ("from,to\nPfizer,Johnson & Johnson\nMerck,Pfizer\nBayer,Merck\n", "Johnson & Johnson"),
        ("from,to\nGoogle,Yahoo!\nBing,Google\nYahoo!,Bing\n", "Yahoo!"),
        ("from,to\nNama,!Kung\nHerero,Nama\nOvambo,Herero\n", "!Kung"),
        ("from,to\nCuba,Trinidad and Tobago\nHaiti,Cuba\nPeru,Haiti\n", "Trinidad and Tobago"),
        ("from,to\nTom,Tom & Jerry\nJerry,Tom & Jerry\nTom,Jerry\n", "Tom & Jerry"),
        ("and or\nor not\nnot and\n", "and"),
        ("targets,factors\nlacZ,crp\nlacZ,lacI\nlacY,crp\ncrp,lacI\nlacY,lacI\n", "lacI"),
        ("A*,B\nB,C\nC,A*\n", "A*"),
    ],
)
def test_names_with_operators_are_read(content, name):
    assert name in read(content, header="," in content and "*" not in content).network.labels


def test_the_format_option_overrules():
    assert "B & !C" in read(MODELS[0], format="edge-list", header=True).network.labels
