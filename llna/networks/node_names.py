"""Which node a user means: the one way to name a node, in starts, pins, links and commands.

A *mention* is a label. Failing that, `"@3"` is the node at position 3, counted from 0.
"""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

from llna.checks import InputError, shown

_POSITION = re.compile(r"@+([0-9]{1,18})")
_WHOLE_NUMBER = re.compile(r"(-?[0-9]{1,18})(\.0+)?")
_NUMBER = re.compile(r"[-+]?[0-9]+(\.[0-9]*)?")
_MOST_LISTED = 6


class Found(NamedTuple):
    """The position of each mentioned node, and a warning if that reading may surprise."""

    nodes: list[int]
    doubt: str = ""


def find_nodes(
    mentions: Sequence[Hashable], labels: Sequence[Hashable], field: str, *, numbers_may_count: bool = False
) -> Found:
    """Return the nodes that are meant, or raise an InputError for `field`.

    With `numbers_may_count`, whole numbers are positions unless every mention names a node without that.

    >>> find_nodes(["Bo", "@0", 7], ["Ada", "Bo", "7"], "pinned").nodes
    [1, 0, 2]
    """
    matches = matching_nodes(mentions, labels)
    counted: list[int] = []
    if numbers_may_count and not all(matches):
        counted = [mention for mention in mentions if isinstance(mention, int)]
        for place, mention in enumerate(mentions):
            if isinstance(mention, int):
                matches[place] = [mention] if 0 <= mention < len(labels) else []
    for mention, nodes in zip(mentions, matches, strict=True):
        if len(nodes) != 1:
            raise InputError(_refusal(mention, nodes, labels), field)
    return Found([nodes[0] for nodes in matches], doubt_about_positions(counted, labels))


def matching_nodes(mentions: Sequence[Hashable], labels: Sequence[Hashable]) -> list[list[int]]:
    """Return the nodes that each mention could mean: none, one, or several that share a label."""
    matches: list[list[int]] = [[] for _ in mentions]
    # From the strictest to the loosest: a file's "1" is pandas' 1, which dropna() leaves as 1.0.
    spellings: tuple[Callable[[Hashable], Hashable], ...] = (lambda label: label, str, _without_decimals)
    for spelling in spellings:
        wanted: dict[Hashable, list[int]] = {}
        for place, mention in enumerate(mentions):
            if not matches[place]:
                matches[place] = wanted.setdefault(spelling(mention), [])
        if not wanted:
            break
        for node, label in _worth_comparing(labels, mentions):
            if spelling(label) in wanted:
                wanted[spelling(label)].append(node)
    return [nodes or _at_position(mention, len(labels)) for mention, nodes in zip(mentions, matches, strict=True)]


def mentions_of(nodes: Iterable[int], labels: Sequence[Hashable]) -> list[str]:
    """Return text that means each node and no other: its label if that is plain and its own, or else its position."""
    texts = {node: str(labels[node]) for node in nodes}
    all_texts = as_text(labels)
    mentions = []
    for (node, text), matches in zip(texts.items(), matching_nodes(list(texts.values()), all_texts), strict=True):
        is_plain = 0 < len(text) <= 100 and text == text.strip() and text.isprintable()
        mentions.append(text if is_plain and matches == [node] else _position_text(node, all_texts))
    return mentions


def as_mention(text: str) -> int | str:
    """Return typed text as a mention: a whole number if it is plainly one."""
    return int(text) if re.fullmatch("0|[1-9][0-9]{0,17}", text) else text


def as_text(labels: Sequence[Hashable]) -> Sequence[Hashable]:
    """Return labels as a fingerprint, a link and an export have them. Plain numbering stays as it is."""
    return labels if isinstance(labels, range) else [str(label) for label in labels]


def doubt_about_positions(positions: Sequence[int], labels: Sequence[Hashable]) -> str:
    """Return a warning that names the nodes at these positions, if the numbers could have been meant as labels."""
    if all(_without_decimals(labels[position]) == str(position) for position in positions):
        return ""
    if not any(_NUMBER.fullmatch(str(label)) for label in labels):
        return ""
    listed = positions[:_MOST_LISTED]
    taken = ", ".join(f"{position} is node {shown(labels[position])}" for position in listed)
    more = f", and so on for {len(positions) - len(listed):,} more" if len(positions) > len(listed) else ""
    return (
        f"Numbers are labels in this network, but these were taken as positions, counted from 0: {taken}{more}. "
        f"To mean labels, give only labels that exist. To mean a position, write @{listed[0]}."
    )


def _without_decimals(label: Hashable) -> str:
    number = _WHOLE_NUMBER.fullmatch(str(label))
    return number[1] if number else str(label)


def _worth_comparing(labels: Sequence[Hashable], mentions: Sequence[Hashable]) -> Iterable[tuple[int, Hashable]]:
    """Return nodes with their labels. Of millions of numbered nodes, only those whose numbers are mentioned."""
    if not isinstance(labels, range):
        return enumerate(labels)
    numbers = (_WHOLE_NUMBER.fullmatch(str(mention)) for mention in mentions)
    return [(labels.index(label), label) for label in {int(each[1]) for each in numbers if each} if label in labels]


def _at_position(mention: Hashable, n_nodes: int) -> list[int]:
    position = _POSITION.fullmatch(mention) if isinstance(mention, str) else None
    return [int(position[1])] if position and int(position[1]) < n_nodes else []


def _position_text(node: int, labels: Sequence[Hashable]) -> str:
    text = f"@{node}"
    while text in labels:  # labels come first, so one such as "@3" needs a further mark
        text = f"@{text}"
    return text


def _refusal(mention: Hashable, nodes: list[int], labels: Sequence[Hashable]) -> str:
    if nodes:
        positions = " or ".join(f"@{node}" for node in nodes[:_MOST_LISTED])
        return f"Cannot tell which node is meant: several nodes have the label {shown(mention)}. Write {positions}."
    last = len(labels) - 1
    advice = f"Give a label such as {shown(labels[0])}, or a position from @0 to @{last}"
    if labels == range(len(labels)):
        advice = f"Give a number from 0 to {last:,}"
    return f"Cannot find {shown(mention)}: there is no such node. {advice}."
