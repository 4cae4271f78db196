// Why one node does what it does next: its neighbours' density, and the interval of the rule that it falls in.
(() => {
  const { watch } = llna;
  const FATES = [["stays dead", "is born"], ["dies", "survives"]];
  const ADVICE = "The rule, from ρ = 0 to 1. Point at a node to see which interval decides its next state.";

  watch.inspect = (node, { network, frame }) => {
    const marker = watch.part("interval");
    marker.style.display = "none";
    if (node === null) return watch.say("node", ADVICE);

    const own = watch.bit(frame.state, node);
    const opening = `${network.nameOf(node)} is ${own ? "alive" : "dead"}`;
    const { pins, sureEndings, rules } = watch.player.scene;
    if (pins.some(([pinned]) => pinned === node)) return watch.say("node", `${opening}, and pinned so.`);
    const neighbours = network.neighboursOf(node);
    const alone = network.directed ? "listens to nobody" : "has no neighbours";
    if (!neighbours.length) return watch.say("node", `${opening}. It ${alone}, so it stays as it is.`);

    const followed = frame.followers?.[node] ?? 0;
    const { name, intervals, chances, bounds, hasTie, taken: bySide } = rules[followed] ?? rules[0];
    const alive = neighbours.reduce((sum, other) => sum + watch.bit(frame.state, other), 0);
    const segment = bounds.findLastIndex(([a, b, c]) => Math.floor((a * neighbours.length + b) / c) <= alive);
    const isTie = hasTie && 2 * alive === neighbours.length;
    const taken = [...new Set(bySide.map((side) => side[own][segment]))];
    const density = Number((alive / neighbours.length).toFixed(3));
    const fateAt = (chance) => FATES[own][chance] ?? `${FATES[own][1]} with chance ${chance}`;
    const fate = [...new Set(taken.map((each) => fateAt(chances[own][each])))].join(" or ");
    const place = `${isTie ? "is a tie, taken as" : "is in"} ${taken.map((each) => intervals[each]).join(" or ")}`;
    const ending = taken.length > 1 ? " by a coin" : frame.followers ? ` by ${name}` : sureEndings ? " by the rule" : "";
    const heard = network.directed ? `the ${neighbours.length} it listens to` : watch.counted(neighbours.length, "neighbour");
    const share = `${alive} of ${heard}`;
    watch.say("node", `${opening}, with ${share} alive. ρ = ${density} ${place}, so it ${fate}${ending}.`);
    if (followed) return; // the strip shows the main rule
    const [width, left] = [taken.length, taken[0]].map((cells) => `${(100 * cells) / intervals.length}%`);
    Object.assign(marker.style, { display: "block", left, width, top: own ? "50%" : 0 });
  };
})();
