// A run and its twin, fetched from the engine in chunks. Chunks far from the playhead are dropped, and fetched again
// from their first frame if the playhead returns.
(() => {
  const KEPT_BYTES = 32e6;

  function hashOf(frame) {
    let hash = 0;
    for (const byte of frame) hash = Math.imul(hash ^ (hash >>> 15) ^ byte, 0x9e3779b1) + 1;
    return hash;
  }

  function base64(bytes) {
    return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  }

  /** Return the first step at which the runs of two scenes can differ. */
  function partingStep(one, other) {
    if (one.startKey !== other.startKey) return 0;
    const [ours, theirs] = [one, other].map((scene) => new Map(scene.flips));
    const steps = [...ours.keys(), ...theirs.keys()].filter((step) => `${ours.get(step)}` !== `${theirs.get(step)}`);
    if (one.defect !== other.defect || one.since !== other.since) steps.push(one.since, other.since);
    return Math.min(...steps);
  }

  class Run {
    live = []; // by step, as are the next two
    defects = [];
    hashes = [];
    firstFrames = [null]; // by chunk; the server knows the very first
    chunks = new Map();

    constructor(scene) {
      this.scene = scene;
      this.flips = new Map(scene.flips);
      this.followers = scene.followers && llna.fromBase64(scene.followers, Uint16Array);
      this.chunkSteps = scene.limits.chunkSteps;
      this.frameBytes = Math.ceil(scene.nodes / 8);
      this.cycles = new llna.watch.Cycles(this);
    }

    /** Return the run of another scene, which keeps what it has in common with this one. */
    changedTo(scene) {
      const parting = partingStep(this.scene, scene);
      if (parting === Infinity) return this;
      const next = new Run(scene);
      const kept = Math.min(this.chunkOf(parting), this.firstFrames.length - 1);
      if (!kept) return next;
      next.firstFrames = this.firstFrames.slice(0, kept + 1);
      next.chunks = new Map([...this.chunks].filter(([index]) => index < kept));
      const keptSteps = kept * this.chunkSteps + 1;
      for (const series of ["live", "defects", "hashes"]) next[series] = this[series].slice(0, keptSteps);
      return next;
    }

    get lastKnown() {
      return this.live.length - 1;
    }

    /** Return the chunk that holds a step and the step before it. Neighbouring chunks share a frame. */
    chunkOf(step) {
      return Math.max(Math.ceil(step / this.chunkSteps) - 1, 0);
    }

    /** Return the packed states at a step, of the run, its twin and the run one step earlier; or null. */
    frame(step) {
      const index = this.chunkOf(step);
      const chunk = this.chunks.get(index);
      if (!chunk) return null;
      const at = (place) => chunk.subarray(place * this.frameBytes, (place + 1) * this.frameBytes);
      const place = 2 * (step - index * this.chunkSteps);
      return { state: at(place), twin: at(place + 1), before: at(Math.max(place - 2, 0)), followers: this.followers };
    }

    async fetchState(step) {
      if (!this.frame(step)) await this.load(this.chunkOf(step));
      return this.frame(step).state;
    }

    /** Return the chunk to fetch next for a playhead at `step`, if any: its own, then those around it. */
    wantedChunk(step) {
      const own = this.chunkOf(step);
      const last = this.chunkOf(this.scene.limits.lastStep);
      const isMissing = (index) => index >= 0 && index <= last && !this.chunks.has(index);
      const wanted = [own, own + 1, own - 1, own + 2].find(isMissing);
      return wanted === undefined ? null : Math.min(wanted, this.firstFrames.length - 1);
    }

    async load(index) {
      const first = index * this.chunkSteps;
      const steps = Math.min(this.chunkSteps, this.scene.limits.lastStep - first);
      const asked = { settings: this.scene.settings, first, steps, states: this.firstFrames[index] };
      this.take(index, steps, await (await llna.watch.post("frames", asked)).arrayBuffer());
    }

    take(index, steps, reply) {
      const first = index * this.chunkSteps;
      const counts = new Int32Array(reply, 0, 2 * (steps + 1));
      const frames = new Uint8Array(reply, counts.byteLength);
      this.chunks.set(index, frames);
      this.firstFrames[index + 1] = base64(frames.subarray(-2 * this.frameBytes));
      for (let step = this.live.length; step <= first + steps; step++) {
        this.live.push(counts[2 * (step - first)]);
        this.defects.push(counts[2 * (step - first) + 1]);
        this.hashes.push(hashOf(this.frame(step).state));
      }
    }

    dropChunksFarFrom(step) {
      const most = Math.floor(KEPT_BYTES / (2 * this.frameBytes * (this.chunkSteps + 1)));
      if (this.chunks.size <= most) return;
      const distance = (index) => Math.abs(index - this.chunkOf(step));
      const nearestFirst = [...this.chunks.keys()].sort((one, other) => distance(one) - distance(other));
      for (const index of nearestFirst.slice(most)) this.chunks.delete(index);
    }
  }

  llna.watch.Run = Run;
})();
