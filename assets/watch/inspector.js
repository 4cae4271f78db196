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
    const neighbours = network.neighboursOf(node);
    if (!neighbours.length) return watch.say("node", `${opening}. It has no neighbours, so it stays as it is.`);

    const { intervals, fewestAlive, aliveNext } = watch.player.scene.rule;
    const alive = neighbours.reduce((sum, other) => sum + watch.bit(frame.state, other), 0);
    const interval = fewestAlive[neighbours.length].findLastIndex((fewest) => fewest <= alive);
    const density = Number((alive / neighbours.length).toFixed(3));
    const fate = FATES[own][Number(aliveNext[own].includes(interval))];
    const share = `${alive} of ${watch.counted(neighbours.length, "neighbour")}`;
    watch.say("node", `${opening}, with ${share} alive. ρ = ${density} is in ${intervals[interval]}, so it ${fate}.`);
    const [width, left] = [1, interval].map((cells) => `${(100 * cells) / intervals.length}%`);
    Object.assign(marker.style, { display: "block", left, width, top: own ? "50%" : 0 });
  };
})();
