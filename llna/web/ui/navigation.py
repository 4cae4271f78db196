"""The header's menus: the pages, by what a person wants to do."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field

import dash
from dash import html
from dash.development.base_component import Component

from llna.web.ui.components import data, menu


@dataclass(frozen=True)
class Entry:
    """A link to a page. One with a `name` leads to a part of it: by `settings`, or by an anchor of that name."""

    page: str
    label: str
    purpose: str
    _: KW_ONLY
    name: str = ""
    settings: Mapping[str, str] = field(default_factory=dict)

    def link(self) -> Component:
        """Return the link. The script adds the current settings to it."""
        part = data(settings=self.settings) if self.settings else data(anchor=self.name) if self.name else {}
        return html.A(
            [html.Strong(self.label), html.Span(self.purpose)],
            href=dash.page_registry[self.page]["relative_path"],
            id=f"nav-{self.name or self.page}",
            **part,
        )


MENUS = {
    "Play": (
        Entry("explore", "Explore", "Change a rule, and see what it does"),
        Entry("watch", "Watch", "Play one run, flip nodes, or draw a network"),
    ),
    "Measure": (
        Entry("simulate", "Simulate", "What happens over many runs?"),
        Entry("sweeps", "Sweeps", "Where does the outcome change?"),
        Entry("complexity", "Complexity", "Is it ordered, chaotic or in between?"),
    ),
    "Find": (
        Entry("atlas", "Atlas", "Every rule on one map"),
        Entry("synchronise", "Synchronise", "Rules that blink together, or find the majority"),
        Entry(
            "synchronise",
            "Evolve a rule",
            "Breed a rule for such a job",
            name="evolve",
            settings={"mode": "search", "pool": "evolve"},
        ),
        Entry("influence", "Influence", "The nodes that matter, and whom to convince"),
    ),
    "Learn": (
        Entry("learn", "Tour", "Ten short steps, with no mathematics"),
        Entry("learn", "Challenges", "Eight puzzles, from easy to hard", name="challenges"),
        Entry("teach", "Set a challenge", "For teachers: make one from the current view"),
        Entry("mark", "Check solutions", "For teachers: who solved it, in how many moves?"),
    ),
}
MENU_OF_EXTENSIONS = "Measure"


def navigation() -> Component:
    """Return the menus. A page that they do not name, an extension's, is added to one."""
    named = {entry.page for entries in MENUS.values() for entry in entries}
    others = [
        Entry(name, page["name"], "")
        for name, page in dash.page_registry.items()
        if name not in named and page.get("order") is not None
    ]
    menus = {**MENUS, MENU_OF_EXTENSIONS: (*MENUS[MENU_OF_EXTENSIONS], *others)}
    return html.Nav([menu(title, [entry.link() for entry in entries]) for title, entries in menus.items()])
