// Mouse, pen and finger on the pictures.
(() => {
  const { watch } = llna;
  const LONG_PRESS_MS = 450;

  let dragged = null; // the last point of a drag on the network
  let longPress;

  function pointOf(event, canvas) {
    const box = canvas.getBoundingClientRect();
    return [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];
  }

  /** Flip every node on the way, since a quick drag skips many. */
  function dragTo([x, y], network) {
    const [fromX, fromY] = dragged;
    const stops = Math.ceil(Math.hypot(x - fromX, y - fromY) / network.radius);
    for (let stop = 1; stop <= stops; stop++) {
      watch.edits.touch(network.nodeAt(fromX + ((x - fromX) * stop) / stops, fromY + ((y - fromY) * stop) / stops));
    }
    dragged = [x, y];
  }

  function inspect(node) {
    if (node !== watch.display.inspected) clearTimeout(longPress);
    watch.display.inspected = node;
  }

  function endDrag(finish) {
    clearTimeout(longPress);
    if (!dragged) return;
    dragged = null;
    finish();
  }

  const onNetwork = {
    pointerdown(event, point, { network, view }) {
      if (!event.isPrimary) onNetwork.pointercancel(); // a pinch
      if (event.button || !event.isPrimary || watch.mustWait()) return;
      event.target.setPointerCapture(event.pointerId);
      inspect(network.nodeAt(...point));
      dragged = point;
      if (view !== "defect" && watch.tool === "flip") watch.edits.begin();
      watch.edits.touch(watch.display.inspected);
      if (watch.tools[watch.tool].press) return watch.tools[watch.tool].press(point);
      // A finger cannot hover, so holding it still looks without flipping.
      if (event.pointerType === "touch") longPress = setTimeout(onNetwork.pointercancel, LONG_PRESS_MS);
    },
    pointermove(event, point, { network }) {
      inspect(network.nodeAt(...point));
      if (!dragged || !event.isPrimary) return;
      dragTo(point, network);
      watch.tools[watch.tool].drag?.(point);
    },
    pointerup(event, point, { view }) {
      const finish = watch.tools[watch.tool].click ?? (view === "defect" ? watch.moveDefect : watch.edits.commit);
      endDrag(() => finish(point));
    },
    pointercancel() {
      endDrag(watch.tools[watch.tool].cancel ?? watch.edits.cancel);
      watch.player.refresh();
    },
    pointerout: (event) => event.pointerType === "touch" || inspect(null),
  };

  for (const [type, handle] of Object.entries(onNetwork)) {
    document.addEventListener(type, (event) => {
      if (event.target.id !== "watch-nodes" || !watch.display.shown) return;
      handle(event, pointOf(event, event.target), watch.display.shown);
      watch.player.refresh();
    });
  }

  llna.onClick("#watch-curves", (canvas, event) => {
    if (!watch.display.shown) return;
    const area = watch.charts.areaOf(watch.display.sheetOf("curves"));
    const share = (pointOf(event, canvas)[0] * canvas.width - area.left) / area.width;
    watch.player.seek(Math.round(Math.min(share, 1) * watch.player.span));
  });
})();
