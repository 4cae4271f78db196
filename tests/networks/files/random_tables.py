"""Random graphs, written as people lay them out. A writer returns rows of cells, and the graph that they hold."""

import itertools
import random

import networkx as nx

SYLLABLES = ["ba", "do", "fi", "ka", "lu", "me", "ni", "po", "ra", "su", "te", "vo", "xa", "yu", "ze", "ho", "ge"]
NAMES = ["".join(parts).title() for parts in itertools.product(SYLLABLES, repeat=2)]
END_NAMES = [("source", "target"), ("from", "to"), ("i", "j"), ("person1", "person2"), ("ego", "alter"), ("wer", "wen")]


def random_graph(rng):
    n, seed = rng.choice([8, 12, 20, 40, 90]), rng.randrange(10**6)
    graph = rng.choice(
        [
            lambda: nx.gnm_random_graph(n, 2 * n, seed),
            lambda: nx.gnm_random_graph(n, n * n // 4, seed),
            lambda: nx.barabasi_albert_graph(n, 2, seed),
            lambda: nx.watts_strogatz_graph(n, 4, 0.1, seed),
            lambda: nx.random_regular_graph(3, n, seed),
            lambda: nx.random_labeled_tree(n, seed=seed),
        ]
    )()
    labels = rng.choice(
        [
            range(n),
            range(1, n + 1),
            rng.sample(range(1000, 1700), n),
            rng.sample(NAMES, n),
            [f"n{node}" for node in range(n)],
        ]
    )
    return nx.relabel_nodes(graph, dict(enumerate(map(str, labels))))


def extra_columns(rng, pairs):
    """Return some columns that say more about each pair, with their names."""
    groups = {node: rng.choice(["1A", "1B", "2A"]) for pair in pairs for node in pair}
    ticks = list(itertools.accumulate(rng.choice([0, 20, 20, 40]) for _ in pairs))
    years = [rng.randrange(1990, 2010) for _ in pairs]
    kinds = [
        {"t": ticks},
        {"when": [1_600_000_000 + rng.randrange(10**6) for _ in pairs]},
        {"day": [f"2020-{rng.randint(1, 12):02}-{rng.randint(1, 28):02}" for _ in pairs]},
        {"weight": [round(rng.uniform(0.1, 9), 3) for _ in pairs]},
        {"calls": [rng.randint(1, 4) for _ in pairs]},
        {"how": [rng.choice(["mail", "phone", "visit"]) for _ in pairs]},
        {"urgent": [rng.randint(0, 1) for _ in pairs]},
        {"start": years, "end": [year + rng.randint(1, 5) for year in years]},
        {"class_a": [groups[a] for a, _ in pairs], "class_b": [groups[b] for _, b in pairs]},
        {"id": range(1, len(pairs) + 1)},
    ]
    return [column for kind in rng.sample(kinds, rng.choice([0, 1, 1, 2, 3])) for column in kind.items()]


def as_rows(rng, pairs, others):
    columns = [*zip(rng.choice(END_NAMES), zip(*pairs, strict=True), strict=True), *others]
    if rng.random() < 0.5:
        rng.shuffle(columns)
    rows = list(zip(*([name, *cells] for name, cells in columns), strict=True))
    return rows[rng.randint(0, 1) :]


def without_lone_nodes(graph):
    return graph.subgraph(node for node in graph if graph.degree[node])


def edge_list(rng, graph):
    pairs = list(graph.to_directed().edges if rng.random() < 0.2 else graph.edges)
    if rng.random() < 0.5:
        pairs = [tuple(rng.sample(pair, 2)) for pair in rng.sample(pairs, len(pairs))]
    return as_rows(rng, pairs, extra_columns(rng, pairs)), without_lone_nodes(graph)


def contact_list(rng, graph):
    pairs = [*graph.edges, *rng.choices(list(graph.edges), k=2 * graph.number_of_edges())]
    rng.shuffle(pairs)
    step = rng.choice([1, 20])
    times = itertools.accumulate(rng.choice([0, step]) for _ in pairs)
    rows = [("t", "i", "j"), *((time, *pair) for time, pair in zip(times, pairs, strict=True))]
    return rows[rng.randint(0, 1) :], without_lone_nodes(graph)


def every_pair(rng, graph):
    listed = rng.choice(
        [itertools.combinations, itertools.permutations, lambda nodes, _: itertools.product(nodes, nodes)]
    )
    pairs = list(listed(list(graph), 2))
    no, *yes = rng.choice([(0, 1), (0, 1, 2, 5), ("no", "yes"), ("FALSE", "TRUE"), ("0.0", "0.25", "1.5")])
    ties = [rng.choice(yes) if graph.has_edge(*pair) else no for pair in pairs]
    others = extra_columns(rng, pairs) if rng.random() < 0.3 else []
    return as_rows(rng, pairs, [(rng.choice(["tie", "advice", "value"]), ties), *others]), graph


def adjacency_list(rng, graph):
    if rng.random() < 0.5:
        return [line.split() for line in nx.generate_adjlist(graph)], graph
    return [[node, *graph[node]] for node in graph], graph


def nominations(rng, graph):
    named = {node: [] for node in graph}
    for pair in graph.edges:
        first, second = rng.sample(pair, 2)
        named[first].append(second)
    most, stem, nobody = (
        max(map(len, named.values())),
        rng.choice(["Nomination", "friend_", "F"]),
        rng.choice(["NA", '""']),
    )
    header = ["id", *(f"{stem}{place + 1}" for place in range(most))]
    return [header, *([node, *others, *[nobody] * (most - len(others))] for node, others in named.items())], graph


def sif(rng, graph):
    relations = rng.choice([["pp"], ["pp", "pd"], ["binds"]])
    if rng.random() < 0.5:
        return [(a, rng.choice(relations), b) for a, b in graph.edges], without_lone_nodes(graph)
    lists = map(str.split, nx.generate_adjlist(graph))
    return [[node, rng.choice(relations), *others] if others else [node] for node, *others in lists], graph


def matrix(rng, graph):
    values, has_across, has_down = rng.choice([[1], [1, 2, 7], [0.5, 1.25]]), rng.random() < 0.6, rng.random() < 0.6
    nodes = list(graph)
    rows = [[rng.choice(values) if graph.has_edge(row, column) else 0 for column in nodes] for row in nodes]
    if has_down:
        rows = [[node, *row] for node, row in zip(nodes, rows, strict=True)]
    if has_across:
        rows.insert(0, rng.choice([[], ['""'], ["id"]]) * has_down + nodes)
    if not (has_across or has_down):
        graph = nx.relabel_nodes(graph, {node: str(at + 1) for at, node in enumerate(nodes)})
    return rows, graph


def two_mode(rng, graph):
    people, events = list(graph), [f"E{event + 1}" for event in range(rng.choice([3, 5, 14]))]
    attended = nx.Graph((person, event) for person in people for event in events if rng.random() < 0.35)
    attended.add_nodes_from(people + events)
    rows = [[person, *(int(attended.has_edge(person, event)) for event in events)] for person in people]
    return [[rng.choice(['""', "person"]), *events], *rows], attended


def two_rows(_rng, graph):
    return list(zip(*graph.edges, strict=True)), without_lone_nodes(graph)


WRITERS = [edge_list, contact_list, every_pair, adjacency_list, nominations, sif, matrix, two_mode, two_rows]


def random_table(writer, seed):
    rng = random.Random(seed)
    rows, graph = writer(rng, random_graph(rng))
    delimiter = rng.choice(",;\t ")
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows), graph
