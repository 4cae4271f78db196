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
    const { pins, sureEndings, rule } = watch.player.scene;
    if (pins.some(([pinned]) => pinned === node)) return watch.say("node", `${opening}, and pinned so.`);
    const neighbours = network.neighboursOf(node);
    const alone = network.directed ? "listens to nobody" : "has no neighbours";
    if (!neighbours.length) return watch.say("node", `${opening}. It ${alone}, so it stays as it is.`);

    const { intervals, fewestAlive, aliveNext, upperAtTie } = rule;
    const alive = neighbours.reduce((sum, other) => sum + watch.bit(frame.state, other), 0);
    const upper = fewestAlive[neighbours.length].findLastIndex((fewest) => fewest <= alive);
    const isTie = upperAtTie.length > 0 && 2 * alive === neighbours.length;
    const taken = isTie ? upperAtTie.map((side) => intervals.length / 2 - 1 + side[own]) : [upper];
    const density = Number((alive / neighbours.length).toFixed(3));
    const fate = [...new Set(taken.map((each) => FATES[own][Number(aliveNext[own].includes(each))]))].join(" or ");
    const place = `${isTie ? "is a tie, taken as" : "is in"} ${taken.map((each) => intervals[each]).join(" or ")}`;
    const ending = taken.length > 1 ? " by a coin" : sureEndings ? " by the rule" : "";
    const heard = network.directed ? `the ${neighbours.length} it listens to` : watch.counted(neighbours.length, "neighbour");
    const share = `${alive} of ${heard}`;
    watch.say("node", `${opening}, with ${share} alive. ρ = ${density} ${place}, so it ${fate}${ending}.`);
    const [width, left] = [taken.length, taken[0]].map((cells) => `${(100 * cells) / intervals.length}%`);
    Object.assign(marker.style, { display: "block", left, width, top: own ? "50%" : 0 });
  };
})();
