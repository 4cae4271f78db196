// Keeping the controls and the settings in step, in both directions.
(() => {
  const TYPING_PAUSE_MS = 300;

  let typingPause;
  let drawing; // tells one drawing of a page from the next
  let fields = [];
  let shown = {}; // what each control holds, so that a user's edit can be told from our own
  let rule = {}; // the rule as the server last spelled it
  let validRule = null;

  const valueOf = (field) => llna.query.values[field.key] ?? field.default;
  const same = (a, b) => JSON.stringify(a ?? null) === JSON.stringify(b ?? null);

  function setValue(id, value) {
    if (same(shown[id], value)) return;
    shown[id] = value;
    llna.setProps(id, { value });
  }

  function textOf(field) {
    if (field.key === "preset") return rule.preset ?? "";
    if (field.key === "rule") return llna.query.values.rule || (rule.notation ?? "");
    return valueOf(field);
  }

  function showValue(field) {
    const text = textOf(field);
    if (field.control === "checks") {
      setValue(field.key, text.split(",").filter((value) => field.values.includes(value)));
    } else if (field.values.length) {
      setValue(field.key, field.values.includes(text) ? text : null);
    } else {
      setValue(field.key, text);
    }
    if (field.control === "slider" && text.trim() && Number.isFinite(+text)) {
      setValue(`${field.key}-slider`, Math.min(Math.max(+text, field.span[0]), field.span[1]));
    }
  }

  function isWanted(field) {
    const holds = ([key, values]) => {
      const other = fields.find((each) => each.key === key);
      return other && valueOf(other).split(",").some((value) => values.includes(value) || (value && values.includes("*")));
    };
    return field.conditions.every((condition) => Object.entries(condition).some(holds));
  }

  llna.controls = {
    get rule() {
      return validRule;
    },

    /** Return every setting of this page, defaults included. */
    all() {
      const own = fields.filter((field) => !["preset", "rule"].includes(field.key));
      return { ...Object.fromEntries(own.map((field) => [field.key, field.default])), ...llna.query.values };
    },

    /** Return whether some settings are those of another tab than the chosen one. */
    isOtherTab(settings) {
      return fields.some((field) => field.control === "tabs" && settings[field.key] !== valueOf(field));
    },

    /** Make the controls show the settings, with the errors and the rule of the latest answer. */
    show(errors = {}, latestRule = rule, remarks = {}) {
      rule = latestRule ?? {};
      if (rule.r) validRule = rule;
      for (const field of fields.filter((each) => each.control !== "none")) {
        const error = errors[field.key] ?? "";
        showValue(field);
        const className = `field ${field.control}${error ? " invalid" : ""}`;
        llna.changeProps(`${field.key}-error`, { children: error || remarks[field.key], className: error ? "error" : "error remark" });
        llna.changeProps(`${field.key}-field`, { hidden: !error && !isWanted(field), className });
        if (error || remarks[field.key]) document.getElementById(`${field.key}-error`)?.closest("details")?.setAttribute("open", "");
      }
    },
  };

  // Text counts after a pause in typing, or at once on Enter or on leaving the box. Dash's own delay cannot be cut
  // short: a click on Run would come before it, and it would undo a Back.
  function takeTyped({ target }) {
    clearTimeout(typingPause);
    const field = llna.page.isOpen() && target.matches?.("input") && fields.find((each) => each.key === target.id);
    if (!field || same(shown[field.key], target.value)) return;
    setValue(field.key, target.value);
    const codes = field.key === "r" ? llna.controls.codesFor(target.value, validRule) : {};
    llna.page.change({ ...codes, [field.key]: target.value });
  }

  document.addEventListener("input", (event) => {
    clearTimeout(typingPause);
    // Half a notation is often another rule, so those boxes wait for Enter.
    if (!["rule", "mix"].includes(event.target.id)) typingPause = setTimeout(takeTyped, TYPING_PAUSE_MS, event);
  });
  document.addEventListener("focusout", takeTyped, true);
  document.addEventListener("keydown", (event) => event.key === "Enter" && takeTyped(event), true);

  /** Dash calls this when a page appears, and whenever one of its controls changes. */
  llna.controlsChanged = (...given) => {
    const spec = given.at(-1);
    const inputs = window.dash_clientside.callback_context.inputs_list;
    const now = Object.fromEntries(inputs.map((input, index) => [input.id, given[index]]));
    if (spec.drawing !== drawing) {
      [drawing, fields, shown, rule] = [spec.drawing, spec.fields, now, {}];
      setTimeout(() => llna.page.mount(spec.page));
      return true;
    }
    const patch = {};
    let control;
    for (const [id, value] of Object.entries(now)) {
      if (same(shown[id], value)) continue;
      shown[id] = value;
      const key = id.replace(/-slider$/, "");
      control = fields.find((field) => field.key === key).control;
      if (value !== null) patch[key === "preset" ? "rule" : key] = value;
    }
    if (Object.keys(patch).length) {
      setTimeout(() => llna.page.change(patch, { gesture: control === "slider", run: control === "tabs" && "unasked" }));
    }
    return window.dash_clientside.no_update;
  };
})();
