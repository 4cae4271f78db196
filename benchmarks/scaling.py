"""How time and memory grow, and the largest studies: `python -m benchmarks.scaling`."""

from benchmarks.measuring import isolated
from llna.networks.topology import KINDS

MORLEY = 'Rule.parse("morley")'
SIMULATE = f'simulate({MORLEY}, Topology("random", n={{n}}), networks={{networks}}, starts={{starts}}, steps={{steps}})'
BASE = {"n": 900, "networks": 30, "starts": 30, "steps": 100}
GROWING = {  # what grows: the call, and a size at which it outweighs fixed costs
    "nodes": ("n", 9_000),
    "nodes, one network": ("n", 100_000),
    "steps": ("steps", 1_000),
    "networks": ("networks", 300),
    "starts": ("starts", 300),
}
STUDIES = {
    "search, all of r = 9": ('search(9, Topology("ring"))', ""),
    "search for majority": ('search(9, Topology("ring"), task="majority")', ""),
    "census, r = 9, 16 starts": ('census(9, Topology("small-world"), networks=1, starts=16)', ""),
    "influence, 900 nodes": (f'influence({MORLEY}, Topology("small-world"))', ""),
    "genotype, hub of 5,000": (
        "curves(Rule(9, 170, 341), hub)",
        "hub = Network.from_edges(5001, [(0, leaf) for leaf in range(1, 5001)])",
    ),
    "reproduce": ("reproduce()", "from llna.reproduce import reproduce"),
}


def _compare(name: str, factor: float, smaller: str, larger: str) -> None:
    one, other = isolated(smaller), isolated(larger)
    print(
        f"{factor:2.0f} x {name:20} time {other.seconds / one.seconds:4.1f} x   memory {one.growth:4.0f} to "
        f"{other.growth:4.0f} MB   result {one.result:5.1f} to {other.result:5.1f} MB"
    )


def main() -> None:
    """Print growth, then networks of a million nodes, then the large studies."""
    for name, (argument, size) in GROWING.items():
        base = BASE | ({"networks": 1} if "one network" in name else {})
        _compare(name, 10, *(SIMULATE.format(**base | {argument: times * size}) for times in (1, 10)))
    _compare("rules", 8256 / 528, *(f'census({r}, Topology("small-world"), networks=10)' for r in (5, 7)))
    for kind in "small-world", "ring":
        measured = (f'complexity({MORLEY}, Topology("{kind}", n={n}), networks=2, starts=4)' for n in (9_000, 90_000))
        _compare(f"complexity, {kind}", 10, *measured)
    for kind in KINDS:
        topology = f'Topology("{kind}", n=10**6)'
        built, run = isolated(f"{topology}.build()"), isolated(f"simulate({MORLEY}, {topology}, networks=1)")
        print(f"{kind:12} 10^6 nodes: built in {built.seconds:.2f} s; run in {run.seconds:.1f} s, {run.peak:.0f} MB")
    for name, (call, setup) in STUDIES.items():
        usage = isolated(call, setup)
        print(f"{name:26} {usage.seconds:6.2f} s  {usage.peak:4.0f} MB")


if __name__ == "__main__":
    main()
