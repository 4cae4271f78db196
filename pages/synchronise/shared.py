"""What the modes have in common: the task's settings, Watts's baseline, and the table of ranked rules."""

import math
from collections.abc import Sequence
from typing import Any

from dash.development.base_component import Component

from llna.rule import PRESETS, AnyRule
from llna.studies.tasks.trials import COIN_STARTS
from llna.web.ui.components import panel, percent, rule_button, table
from llna.web.ui.form import Form

INTERVALS = "95% intervals, with the network as the sampling unit"
WATTS = {"sync": PRESETS["watts-contrarian"].rule, "majority": PRESETS["watts-majority"].rule}


def task_arguments(form: Form) -> dict[str, Any]:
    """Return the task, its starts and its sample sizes."""
    task = form.choice("task")
    is_coin = task == "majority" and form.checked("coin")
    density = COIN_STARTS if is_coin else form.fraction("density" if task == "sync" else "minority")
    return {"task": task, "density": density, **form.sampling()}


def ranking(rules: Sequence[AnyRule], summary: dict[str, Any], marked: AnyRule) -> Component:
    """Return a table with a row for each rule."""
    failures = [name for name in ("wrong", "none") if name in summary]
    titles = {"wrong": "Wrong consensus", "none": "No consensus" if "wrong" in summary else "Never"}
    kinds = [name for name in summary if name.startswith("on ")]
    header = ["Rule", "", "Right consensus" if "wrong" in summary else "Synchronised", "95% interval"]
    rows = [
        [
            rule_button(rule),
            rule.name or "",
            percent(summary["rate"][row]),
            "–"
            if math.isnan(summary["low"][row])
            else f"{percent(summary['low'][row])} to {percent(summary['high'][row])}",
            *(percent(summary[name][row]) for name in failures),
            "–" if math.isnan(summary["median_time"][row]) else f"{summary['median_time'][row]:g}",
            *(percent(summary[name][row]) for name in kinds),
        ]
        for row, rule in enumerate(rules)
    ]
    header += [*(titles[name] for name in failures), "Median steps to succeed", *kinds]
    return panel("Ranking", table(header, rows, marked=rules.index(marked) if marked in rules else None), id="ranking")
