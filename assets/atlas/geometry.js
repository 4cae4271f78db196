// What lies where in a plot: the points under the pointer or inside an outline, and room for labels.
(() => {
  const SIDES = ["top center", "middle right", "middle left", "bottom center"];
  const CORNERS = ["top right", "top left", "bottom right", "bottom left"];
  const MARKER_PX = 4;

  const newContext = (size = {}) => llna.element("canvas", size).getContext("2d", { willReadFrequently: true });
  const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

  /** Return the row nearest to a pixel, among `rows` or else all, or -1 if none is within reach. */
  function nearest({ x, y }, view, [across, down], reach, rows = null) {
    const [toX, toY] = llna.atlasCloud.scales(view);
    let [best, shortest] = [-1, reach ** 2];
    for (let index = 0; index < (rows ?? x).length; index++) {
      const row = rows ? rows[index] : index;
      const distance = (toX(x[row]) - across) ** 2 + (toY(y[row]) - down) ** 2;
      if (distance < shortest) [best, shortest] = [row, distance];
    }
    return best;
  }

  /** Return a mask of the rows inside a polygon of pixels. Filling it once makes the test a look-up. */
  function inside({ x, y }, view, polygon) {
    const [width, height] = [Math.ceil(view.width), Math.ceil(view.height)];
    const context = newContext({ width, height });
    for (const corner of polygon) context.lineTo(...corner);
    context.fill();
    const pixels = context.getImageData(0, 0, width, height).data;
    const [toX, toY] = llna.atlasCloud.scales(view);
    const mask = new Uint8Array(x.length);
    for (let row = 0; row < x.length; row++) {
      const across = Math.floor(toX(x[row]));
      const down = Math.floor(toY(y[row]));
      if (across >= 0 && across < width) mask[row] = pixels[4 * (down * width + across) + 3] > 127;
    }
    return mask;
  }

  function boxOf(position, [across, down], width, height) {
    const [vertical, horizontal] = position.split(" ");
    const left = across + { left: -width - MARKER_PX - 2, center: -width / 2, right: MARKER_PX + 2 }[horizontal];
    const top = down + { top: -height - MARKER_PX, middle: -height / 2, bottom: MARKER_PX }[vertical];
    return { left, top, right: left + width, bottom: top + height };
  }

  /** Return a Plotly text position for each label, or null where no room is left. The first may cover markers. */
  function placeLabels(labels, view, font) {
    const ruler = Object.assign(newContext(), { font: `600 ${font.size}px ${font.family}` });
    const markers = labels.map(({ at: [across, down] }) => ({
      left: across - MARKER_PX,
      right: across + MARKER_PX,
      top: down - MARKER_PX,
      bottom: down + MARKER_PX,
    }));
    const taken = [];
    return labels.map(({ text, at }, index) => {
      const width = ruler.measureText(text).width + 2;
      const inView = [...SIDES, ...CORNERS]
        .map((position) => ({ position, ...boxOf(position, at, width, 1.25 * font.size) }))
        .filter((box) => box.left >= 0 && box.top >= 0 && box.right <= view.width && box.bottom <= view.height);
      const obstacles = [...taken, ...markers.filter((_, other) => other !== index)];
      const box = inView.find((each) => !obstacles.some((other) => overlap(each, other))) ?? (!index && inView[0]);
      if (box) taken.push(box);
      return box ? box.position : null;
    });
  }

  llna.atlasGeometry = { nearest, inside, placeLabels };
})();
