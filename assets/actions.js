// Buttons and figure points that change settings, and the header's buttons.
(() => {
  const root = document.documentElement;

  llna.onClick("[data-set]", ({ dataset }) => {
    llna.page.change(JSON.parse(dataset.set), { run: dataset.run === "true" && "asked" });
  });

  llna.onClick("[data-random]", () => {
    const typed = Number(llna.controls.all().r);
    const r = Number.isInteger(typed) && typed >= 1 && typed <= 31 ? typed : 9;
    const code = () => Math.floor(Math.random() * 2 ** r);
    llna.page.change({ r, beta: code(), sigma: code(), mix: null });
  });

  function pick(plot, { points: [point] }) {
    const keys = point.data.meta?.picks;
    if (!keys || !llna.page.isOpen()) return;
    const { opens, also } = plot.closest(".card").dataset;
    const values = point.customdata ?? point.data.customdata[point.pointIndex[0]][point.pointIndex[1]];
    const patch = { ...JSON.parse(also), ...Object.fromEntries(keys.map((key, index) => [key, values[index]])) };
    if (opens) llna.query.open(opens, patch);
    else llna.page.change(patch);
  }

  // Dash's clickData stays silent when a point is clicked twice, so listen to Plotly itself.
  document.addEventListener("pointerover", (event) => {
    const plot = event.target.closest?.(".js-plotly-plot");
    if (!plot?.on) return;
    plot.classList.toggle("picks", llna.page.isOpen() && plot.data.some((trace) => trace.meta?.picks));
    plot.pick ??= (click) => pick(plot, click);
    plot.removeListener("plotly_click", plot.pick);
    plot.on("plotly_click", plot.pick);
  });

  /** Put text on the clipboard. Outside HTTPS and localhost, browsers offer only the old way. */
  llna.copy = async (text, confirmation) => {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      const box = document.body.appendChild(llna.element("textarea", { value: text }));
      box.select();
      const copied = document.execCommand("copy");
      box.remove();
      if (!copied) return window.prompt("Copy this:", text);
    }
    llna.toast(confirmation);
  };

  llna.onClick("#skip", () => document.querySelector("main")?.focus());

  llna.onClick("#fold", (button) => {
    button.setAttribute("aria-expanded", root.classList.toggle("unfolded"));
    window.dispatchEvent(new Event("resize"));
    // On a phone the settings rise from below, and what they change must stay in view above them.
    const isSheet = getComputedStyle(document.querySelector("aside")).position === "fixed";
    if (root.classList.contains("unfolded") && isSheet) document.querySelector("#results figure.card")?.scrollIntoView();
  });
})();
