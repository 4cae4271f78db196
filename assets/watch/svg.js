// The part of a canvas context that the player draws with, written as SVG. A download shares the screen's code.
(() => {
  const short = (number) => Number(number.toFixed(2));
  const escaped = (text) => String(text).replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

  llna.watch.SvgPen = class {
    globalAlpha = 1;
    elements = [];
    path = "";

    add(tag, attributes, text = "") {
      const all = this.globalAlpha < 1 ? { ...attributes, opacity: this.globalAlpha.toFixed(3) } : attributes;
      if (this.shift) all.transform = this.shift;
      const spell = ([name, value]) => ` ${name}="${typeof value === "number" ? short(value) : escaped(value)}"`;
      this.elements.push(`<${tag}${Object.entries(all).map(spell).join("")}>${escaped(text)}</${tag}>`);
    }

    extend(command, ...numbers) {
      this.path += command + numbers.map(short).join(" ");
    }

    beginPath() {
      this.path = "";
    }

    moveTo(x, y) {
      this.extend("M", x, y);
    }

    lineTo(x, y) {
      this.extend("L", x, y);
    }

    quadraticCurveTo(...numbers) {
      this.extend("Q", ...numbers);
    }

    /** Add a whole circle. */
    arc(x, y, radius) {
      this.roundRect(x - radius, y - radius, 2 * radius, 2 * radius, radius);
    }

    roundRect(x, y, width, height, radius) {
      const corner = (across, down) => this.extend("a", radius, radius, 0, 0, 1, across * radius, down * radius);
      this.moveTo(x + width - radius, y);
      corner(1, 1);
      this.extend("v", height - 2 * radius);
      corner(-1, 1);
      this.extend("h", 2 * radius - width);
      corner(-1, -1);
      this.extend("v", 2 * radius - height);
      corner(1, -1);
      this.extend("z");
    }

    fill() {
      this.add("path", { d: this.path, fill: this.fillStyle });
    }

    stroke() {
      const style = { stroke: this.strokeStyle, "stroke-width": this.lineWidth, "stroke-linejoin": "round" };
      this.add("path", { d: this.path, fill: "none", ...style });
    }

    fillRect(x, y, width, height) {
      this.add("rect", { x, y, width, height, fill: this.fillStyle });
    }

    translate(x, y) {
      this.shift = `translate(${short(x)} ${short(y)})`;
    }

    fillText(text, x, y) {
      const anchor = { left: "start", center: "middle", right: "end" }[this.textAlign];
      const [, size, family] = this.font.match(/^(\S+) (.*)/);
      const style = { fill: this.fillStyle, "text-anchor": anchor, "font-size": size, "font-family": family };
      this.add("text", { x, y, ...style }, text);
    }

    drawImage(canvas, x, y, width, height) {
      const stretched = { preserveAspectRatio: "none", style: "image-rendering:pixelated" };
      this.add("image", { x, y, width, height, ...stretched, href: canvas.toDataURL() });
    }

    toBlob(width, height) {
      const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
      const opening = `<svg xmlns="http://www.w3.org/2000/svg" ${size}>`;
      return new Blob([[opening, ...this.elements, "</svg>"].join("\n")], { type: "image/svg+xml" });
    }
  };
})();
