// Files out: downloading results.
(() => {
  /** Save a blob or a data address under a name. */
  llna.save = (content, name) => {
    const href = content instanceof Blob ? URL.createObjectURL(content) : content;
    llna.element("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  };

  const call = (path, settings, request) => llna.fetch(path + llna.query.spell(settings), request);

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
    exportResult(button.dataset.export).catch((error) => llna.toast(error.message));
  });
})();
