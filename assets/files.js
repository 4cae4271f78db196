// Files in and out: uploading a network, and downloading figures and results.
(() => {
  const READER_OPTIONS = ["format", "delimiter", "header", "comments", "encoding", "columns"];

  let file = null;
  let options = {};
  let uploads = 0;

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
    const figure = { data, layout: { ...layout, ...size, paper_bgcolor: "white" } };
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

  async function upload() {
    const number = ++uploads;
    const megabytes = Number(document.getElementById("upload").dataset.megabytes);
    llna.setProps("upload", { children: "Reading…" });
    let failure = null;
    try {
      if (file.size > megabytes * 1e6) throw new Error(`The file is larger than this server's ${megabytes} MB.`);
      const request = { method: "POST", body: file, headers: { "X-Requested-With": "llna" } };
      const { token } = await (await call("upload", { name: file.name, ...options }, request)).json();
      if (number === uploads) llna.page.change({ kind: "file", network: token }, { run: "unasked" });
    } catch (error) {
      failure = error;
    }
    if (number !== uploads || !llna.page.isOpen()) return;
    llna.setProps("upload", { children: "Upload a network…" });
    llna.setProps("upload-error", { children: failure ? `${file.name}: ${failure.message}` : "" });
    llna.setProps("upload-options", { hidden: false });
    if (READER_OPTIONS.includes(failure?.field)) document.getElementById("upload-options").open = true;
    if (failure) document.documentElement.classList.add("unfolded");
  }

  function take(chosen) {
    if (!chosen) return;
    file = chosen;
    if (Object.keys(options).length) {
      options = {}; // they were meant for the last file
      for (const name of READER_OPTIONS) {
        llna.setProps(`file-${name}`, { value: ["encoding", "columns"].includes(name) ? "" : "detect" });
      }
    }
    upload();
  }

  /** Dash calls this when one of the reading options changes. */
  llna.readerOptionsChanged = (...values) => {
    const given = READER_OPTIONS.map((name, index) => [name, values[index]]);
    const changed = Object.fromEntries(given.filter(([, value]) => value && value !== "detect"));
    if (JSON.stringify(changed) === JSON.stringify(options)) return;
    options = changed;
    if (file && !document.getElementById("upload-options").hidden) upload();
  };

  llna.onClick("#upload", () => {
    const picker = llna.element("input", { type: "file", onchange: () => take(picker.files[0]) });
    picker.click();
  });

  const isFileDrag = (event) => event.dataTransfer.types.includes("Files") && document.getElementById("upload");
  document.addEventListener("dragover", (event) => isFileDrag(event) && event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (!isFileDrag(event) || event.defaultPrevented) return;
    event.preventDefault();
    take(event.dataTransfer.files[0]);
  });
})();
