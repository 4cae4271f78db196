"""The guided tour's words. Its figures are on the Learn page."""

from typing import NamedTuple


class Step(NamedTuple):
    """A few sentences, links that set the app up, and a question with its answer."""

    key: str
    title: str
    text: str
    links: dict[str, str]  # label: address
    question: str
    answer: str


STEPS = (
    Step(
        "rules",
        "Life is one rule among 262,144",
        "In the Game of Life, every cell of a grid is dead or alive, and counts its eight neighbours. A dead cell "
        "with three live ones is born. A live cell with two or three survives. That is nine yes-or-no choices for "
        "birth and nine for survival, so there are 2¹⁸ = 262,144 rules of this kind. Life is just the famous one.",
        {
            "Watch a glider gun": "/watch?rule=life&kind=lattice&n=6400&pattern=gun&play=1",
            "Edit the rule": "/?rule=life&kind=lattice",
        },
        "Edit the rule so that a cell with six live neighbours is born too. What is that rule called?",
        "HighLife. One changed choice gives it a small pattern that copies itself.",
    ),
    Step(
        "degree",
        "On a network, degree matters",
        "In a network one node has three neighbours and the next has thirty, so a count means little. Each node uses "
        "the share of its neighbours that are alive instead, and the rule says what happens in each of nine intervals. "
        "A node of degree k can only have the shares 0, 1/k, 2/k and so on. With few neighbours it skips intervals, "
        "and with many it is nearly always close to one half.",
        {
            "Give a glider some shortcuts": "/watch?rule=life&kind=lattice&n=400&pattern=glider&play=1",
            "Watch Life on a small world": "/watch?rule=life&kind=small-world&play=1",
        },
        "Move the slider. Can a node with four neighbours ever be born under Life?",
        "No. Its shares 1/4 and 1/2 fall on either side of the only interval that gives birth.",
    ),
    Step(
        "mean-field",
        "The mean field makes a forecast",
        "Pretend that the live nodes are scattered at random. The rule and the degrees then tell you which share will "
        "be alive one step later: that is the green curve. Feed its answer back in, again and again, and you follow "
        "the pink path. Where the curve crosses the diagonal, the density stays put.",
        {"Explore other rules' curves": "/?rule=morley&kind=lattice"},
        "Move the slider. From which initial densities does the forecast let Life go on?",
        "From about 0.19 to 0.57. Any of these ends at 0.37; sparser and denser starts die out.",
    ),
    Step(
        "structure",
        "Structure can beat the forecast",
        "After one step the live nodes are no longer scattered at random. On a grid, your neighbours are each other's "
        "neighbours, so they rise and fall together, and Life thins out far below the forecast. In a random network "
        "neighbours rarely know each other, and the forecast holds well.",
        {"Simulate Life on three topologies": "/simulate?rule=life&kind=lattice&compare=small-world,random"},
        "A small world is a grid with a fifth of its edges rewired. Does Life end up between the other two?",
        "No: it nearly dies out. The shortcuts break the small stable shapes that last on a grid, but are too few to "
        "keep the network stirred.",
    ),
    Step(
        "directions",
        "One-way listening rescues the forecast",
        "Even in a random network, a node hears its own echo: its neighbours listened to it one step ago. Now let "
        "each node listen to eight others, picked at random, which need not listen back. In a large network the eight "
        "then have next to no past in common, just as the mean field pretends. Life settles at 0.374, where the "
        "forecast is 0.370 and an undirected network gives 0.34. The last gap is there because a node of Life also "
        "listens to itself. For a rule that ignores a node's own state, the forecast is exact.",
        {
            "Simulate 20,000 nodes": "/simulate?rule=life&kind=random&directed=1&n=20000&networks=1",
            "See who listens to whom": "/watch?rule=life&kind=random&directed=1&n=40",
        },
        "Simulate 20,000 nodes under B34/S34, which is such a rule. Its forecast is 0.496. Does that hold with "
        "Directed ticked, and without?",
        "With it, yes. Without it the echo is back, and the density settles at 0.469.",
    ),
    Step(
        "chaos",
        "Chaos: flip one node",
        "Run two copies that differ in a single node. The Derrida curve says how far apart they will be one step "
        "later. Its slope at zero, the Boolean sensitivity, is the number of nodes that one flip changes on average. "
        "Above 1, the difference grows until the two runs have nothing in common.",
        {
            "Watch a defect spread": "/watch?rule=morley&kind=lattice&n=2500&view=defect&play=1",
            "Which nodes matter most?": "/influence?rule=morley&kind=les-miserables",
        },
        "On the Explore page, pick Fredkin on the lattice. Why is its sensitivity exactly 9?",
        "It asks whether an odd number of the nine cells is alive, and flipping any one of them changes the answer.",
    ),
    Step(
        "transitions",
        "A few more shortcuts change everything",
        "Start Morley's rule with three quarters of the nodes alive, and rewire ever more edges of the grid. For a "
        "long time nothing changes: the network dies out. Then, within a narrow range of p, it stays alive instead. "
        "Such a jump is a phase transition, like water freezing.",
        {
            "Sweep p yourself": "/sweeps?rule=morley&kind=small-world&over=p",
            "See the phase diagram": "/sweeps?rule=morley&kind=small-world&over=both",
        },
        "Sweep p yourself. Does the jump come at the same p if only a quarter of the nodes start alive?",
        "It never comes. That start is too sparse, and dies out on every one of these networks.",
    ),
    Step(
        "atlas",
        "An atlas of all rules",
        "Two numbers need no simulation: the Hamming weight, how often a rule gives life, and the sensitivity. They "
        "are the rule's genotype. How many nodes end up alive, and how far a flip spreads, are its phenotype. Each dot "
        "here is one of the 528 different rules with five intervals. The genotype hints at the phenotype, but does not "
        "decide it.",
        {"Open the atlas": "/atlas?kind=small-world"},
        "Why are there no dots in the two upper corners?",
        "A rule that nearly always gives the same output can hardly react to a flip.",
    ),
    Step(
        "synchronisation",
        "Getting everyone to blink together",
        "Can nodes that only see their neighbours, with no leader and no clock but the step, all blink as one? A rule "
        "that does so should treat dead and alive alike, and its mean field should overshoot further at every step. "
        "Only 27 rules pass both tests, and racing them finds a good one. A computer that is fast enough can also "
        "race all the others.",
        {
            "Watch it synchronise": "/watch?rule=paper-sync&kind=small-world&play=1",
            "Race the 27": "/synchronise?rule=paper-sync&kind=ring",
            "Search all rules": "/synchronise?kind=ring&mode=search",
        },
        "Search all rules. Do the winners pass the two tests?",
        "No. They treat dead and alive differently, and on these rings they succeed more than 99 times in 100, where "
        "the best of the 27 manages about 84.",
    ),
    Step(
        "chance",
        "When nodes slip, lag or refuse",
        "So far every node has obeyed the rule, and all have moved at once. Real ones make mistakes, wait, or will not "
        "change their minds. Conditions, in the side panel of every page, lets them. If each cell of Life moves with "
        "only a certain chance, its synchrony, the grid never comes to rest: it keeps weaving a maze. Only when more "
        "than nine in ten move does it freeze into the familiar still lifes.",
        {
            "Watch Life at half synchrony": "/watch?rule=life&kind=lattice&n=4096&synchrony=0.5&play=1",
            "Pin twenty hubs": "/simulate?rule=watts-majority&kind=scale-free&densities=0.45&steps=30&overlay=&pinned="
            + ",".join(map(str, range(20))),
        },
        "Pin twenty hubs. Every node follows the majority of its neighbours, and 55% start dead. Who wins?",
        "Mostly the living. Those twenty are 2% of the nodes, but over a quarter of all edges end at one of them.",
    ),
)
