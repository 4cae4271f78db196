// Files out: downloading figures and results.
(() => {
  /** Save a blob or a data address under a name. */
  llna.save = (content, name) => {
    const href = content instanceof Blob ? URL.createObjectURL(content) : content;
    llna.element("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  };

  const call = (path, settings, request) => llna.fetch(path + llna.query.spell(settings), request);

  llna.onClick("[data-save]", async (button) => {
    const card = button.closest(".card");
    const plot = card.querySelector(".js-plotly-plot");
    const format = button.dataset.save;
    const size = { width: Math.max(plot.clientWidth, 640), height: Math.max(plot.clientHeight, 400) };
    const { data, layout } = plot.forDownload?.(size) ?? plot; // a plot may show more than Plotly draws
    const subject = llna.element("span", {}, card.dataset.subject || llna.page.shown?.selection || "").innerHTML; // as text, for Plotly
    const title = { text: subject, font: { size: 13 }, x: 0.01, y: 1, yanchor: "top", pad: { t: 6 } };
    const room = layout.showlegend === false ? 26 : 52; // a legend lies between the title and the plot
    if (subject) size.height += room;
    const heading = subject ? { title, margin: { ...layout.margin, t: layout.margin.t + room } } : {};
    const figure = { data, layout: { ...layout, ...size, ...heading, paper_bgcolor: "white" } };
    const image = await Plotly.toImage(figure, { format, ...size, scale: format === "png" ? 3 : 1 });
    const stem = (llna.page.isOpen() && llna.page.shown?.file) || "llna";
    llna.save(image, `${stem}-${card.dataset.name}.${format}`);
  });

  /** By page: a function that exports a result which only the browser holds. */
  llna.ownExports = {};

  async function exportResult(kind) {
    const { name, shown } = llna.page;
    if (kind !== "graphml" && name in llna.ownExports) return llna.ownExports[name](kind);
    if (kind !== "graphml" && !shown) throw new Error("There is no result yet. Run first.");
    const isStale = document.getElementById("results").classList.contains("stale");
    const caveat = isStale ? " It is for the last result, not for the current settings." : "";
    if (kind === "python") return llna.copy(shown.python, `Python code copied.${caveat}`);
    const response = await call(`export/${name}.${kind}`, shown?.query ?? llna.controls.all());
    llna.save(await response.blob(), response.headers.get("Content-Disposition").match(/"(.*)"/)[1]);
    if (isStale) llna.toast(`File saved.${caveat}`);
  }

  llna.onClick("[data-export]", (button) => {
    button.closest("details").open = false;
    exportResult(button.dataset.export).catch((error) => llna.toast(error.message));
  });

  document.addEventListener("keydown", (event) => {
    const menu = event.key === "Escape" && document.querySelector("details.menu[open]");
    if (!menu) return;
    menu.open = false;
    menu.querySelector("summary").focus();
  });

  document.addEventListener("click", (event) => {
    for (const menu of document.querySelectorAll("details.menu[open]")) menu.open = menu.contains(event.target);
  });
})();
