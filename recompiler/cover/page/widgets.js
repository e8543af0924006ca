// Small parts that the views share. Text from the ROM or its symbols only ever becomes a text node.

const byId = (id) => document.getElementById(id);

function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child !== null && child !== undefined && child !== false));
  return node;
}

const span = (className, ...children) => element("span", { className }, ...children);

const grouped = new Intl.NumberFormat("en").format;
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 }).format;
const brief = (count) => (count < 100000 ? grouped(count) : compact(count));
const hex = (value, digits = 8) => (value >>> 0).toString(16).toUpperCase().padStart(digits, "0");
const plural = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
const byteSize = (size) =>
  size >= 1 << 20 ? `${+(size / (1 << 20)).toFixed(1)} MiB` : size >= 1024 ? `${+(size / 1024).toFixed(1)} KiB` : `${size} B`;

// Only all is 100%, and only none is 0%.
function percent(part, whole, digits = 1) {
  const scale = 10 ** digits;
  if (part && 100 * scale * part < whole) return `<${1 / scale}%`;
  const most = part < whole ? 100 - 1 / scale : 100;
  return whole ? `${Math.min(most, (100 * part) / whole).toFixed(digits)}%` : "–";
}

const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

// A bar made of [colour name, amount] parts.
function meter(whole, ...parts) {
  return span("meter", ...parts.map(([name, amount]) =>
    element("i", { style: `width:${whole ? (100 * amount) / whole : 0}%;background:var(--${name})` })));
}

function showTabs(nav, labels, chosen, choose) {
  nav.replaceChildren(...labels.map((label) =>
    element("button", { ariaPressed: String(label === chosen), onclick: () => choose(label) }, label)));
}

function showTooltip(event, ...lines) {
  const tooltip = byId("tooltip");
  tooltip.replaceChildren(...lines.filter(Boolean).map((line) => element("div", {}, line)));
  tooltip.hidden = false;
  tooltip.style.left = `${Math.min(event.clientX + 14, innerWidth - tooltip.offsetWidth - 8)}px`;
  tooltip.style.top = `${event.clientY + 16}px`;
}

const hideTooltip = () => (byId("tooltip").hidden = true);

// A cleared context that draws in CSS pixels, at the screen's resolution.
function freshContext(canvas) {
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = `10px ${colour("mono")}`;
  return context;
}

function redrawOnChange(canvas, draw) {
  new ResizeObserver(draw).observe(canvas);
  matchMedia("(prefers-color-scheme: light)").addEventListener("change", draw);
}

// A scrolling list that makes elements only for the rows in view, so that its length does not matter.
class VirtualList {
  static ROW_HEIGHT = 24;

  constructor(node) {
    this.node = node;
    this.items = [];
    this.space = element("div");
    this.rows = element("div", { className: "rows" });
    node.append(this.rows, this.space);
    node.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(node);
  }

  show(items, makeRow, top = 0) {
    Object.assign(this, { items, makeRow });
    this.rows.replaceChildren();
    this.space.style.height = `${items.length * VirtualList.ROW_HEIGHT}px`;
    this.node.scrollTop = top * VirtualList.ROW_HEIGHT;
    this.draw();
  }

  reveal(index) {
    const top = index * VirtualList.ROW_HEIGHT;
    const lowest = top + VirtualList.ROW_HEIGHT - this.node.clientHeight;
    if (index >= 0) this.node.scrollTop = Math.min(top, Math.max(lowest, this.node.scrollTop));
    this.draw();
  }

  draw() {
    const first = Math.floor(this.node.scrollTop / VirtualList.ROW_HEIGHT);
    const count = Math.ceil(this.node.clientHeight / VirtualList.ROW_HEIGHT) + 1;
    this.rows.style.top = `${first * VirtualList.ROW_HEIGHT}px`;
    this.rows.replaceChildren(...this.items.slice(first, first + count).map((item) => this.makeRow(item)));
  }
}

// What is open is in the address, so that Back works and a link can be passed on.
const functionLink = (fn, address) => `#function=${fn.index}${address === undefined ? "" : `&at=${hex(address)}`}`;
const fileLink = (file, line) => `#file=${file.index}${line ? `&line=${line}` : ""}`;
