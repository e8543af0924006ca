// The heat map: memory in rows of cells, each showing the most notable of its bytes.

class MemoryMap {
  static LEFT = 76;
  static RIGHT = 14;
  static PITCH = 7;
  static SMALLEST_CELL = 2;

  constructor() {
    this.canvas = byId("map");
    redrawOnChange(this.canvas, () => this.draw());
    this.canvas.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    this.canvas.onpointerdown = (event) => this.onPress(event);
    this.canvas.onpointermove = (event) => this.onMove(event);
    this.canvas.onpointerup = (event) => this.onRelease(event);
    this.canvas.onpointerleave = hideTooltip;
    byId("zoom-in").onclick = () => this.zoom(1 / 2);
    byId("zoom-out").onclick = () => this.zoom(2);
    byId("zoom-all").onclick = () => this.fit(0, this.memory.size);
    byId("zoom-code").onclick = () => this.fitCode();
    if (data.maps.length) this.open(data.maps[0].name);
  }

  async open(name) {
    const memory = data.maps.find((map) => map.name === name);
    memory.cells ??= await blobBytes(memory.blob);
    this.memory = memory;
    showTabs(byId("map-tabs"), data.maps.map((map) => map.name), name, (other) => this.open(other));
    this.showLegend();
    if (name === "ROM") this.fit(0, memory.size);
    else this.fitCode();
  }

  showLegend() {
    const totals = classes.map(() => 0);
    const { cells } = this.memory;
    for (let i = 0; i < cells.length; i++) totals[cells[i] >> 4]++;
    const entries = classes.map(({ key, text }, kind) => {
      const swatch = kind === RUN_CLASS
        ? element("i", { className: "heat", style: "background:linear-gradient(90deg,var(--cold),var(--run),var(--hot))" })
        : element("i", { style: `background:var(--${key})` });
      return totals[kind] > 0 && span("", swatch, `${text} (${byteSize(totals[kind])})`);
    });
    byId("legend").replaceChildren(...entries.filter(Boolean).reverse());
  }

  // A row has a whole number of sixteens of cells, so that its address is round.
  get columns() {
    const room = this.canvas.clientWidth - MemoryMap.LEFT - MemoryMap.RIGHT;
    return Math.max(1, Math.floor(room / MemoryMap.PITCH / 16)) * 16;
  }

  get pitch() { return (this.canvas.clientWidth - MemoryMap.LEFT - MemoryMap.RIGHT) / this.columns; }
  get rows() { return Math.max(1, Math.floor(this.canvas.clientHeight / this.pitch)); }

  cellSizeFor(size) {
    return Math.max(1, Math.ceil(size / (this.columns * this.rows) / MemoryMap.SMALLEST_CELL)) * MemoryMap.SMALLEST_CELL;
  }

  fit(start, end) {
    this.cellSize = this.cellSizeFor(end - start);
    this.start = start;
    this.draw();
  }

  fitCode() {
    const isCode = (cell) => cell >> 4 >= FIRST_CODE_CLASS;
    const first = this.memory.cells.findIndex(isCode);
    if (first >= 0) this.fit(first & ~0xff, this.memory.cells.findLastIndex(isCode) + 4);
  }

  // Keeps the cell with this number in place.
  zoom(factor, cell = (this.columns * this.rows) / 2) {
    const offset = Math.min(this.start + cell * this.cellSize, this.memory.size);
    const size = Math.max(1, Math.round((this.cellSize * factor) / MemoryMap.SMALLEST_CELL)) * MemoryMap.SMALLEST_CELL;
    this.cellSize = Math.min(size, this.cellSizeFor(this.memory.size));
    this.start = offset - cell * this.cellSize;
    this.draw();
  }

  cellAt(event) {
    const column = Math.floor((event.offsetX - MemoryMap.LEFT) / this.pitch);
    return column < 0 || column >= this.columns ? undefined : Math.floor(event.offsetY / this.pitch) * this.columns + column;
  }

  // The offset of a cell's most notable byte, or -1 past the end.
  notableByte(cell) {
    const { cells } = this.memory;
    const first = this.start + cell * this.cellSize, end = Math.min(first + this.cellSize, cells.length);
    let best = first;
    for (let i = first + 1; i < end; i++) if (cells[i] > cells[best]) best = i;
    return first < end ? best : -1;
  }

  placeAt(offset) {
    if (this.memory.name === "ROM") return placeOfOrigin(offset);
    const address = this.memory.base + offset, fn = functionAt(address);
    return fn && { fn, address };
  }

  onWheel(event) {
    event.preventDefault();
    this.turned = (this.turned ?? 0) + (event.deltaMode ? Math.sign(event.deltaY) * 100 : event.deltaY);
    if (Math.abs(this.turned) < 50 || !this.memory) return;
    this.zoom(this.turned > 0 ? 2 : 1 / 2, this.cellAt(event));
    this.turned = 0;
  }

  onPress(event) {
    this.drag = { y: event.offsetY, start: this.start, moved: false };
    this.canvas.setPointerCapture(event.pointerId);
  }

  onMove(event) {
    if (!this.memory) return;
    if (this.drag) {
      const rows = Math.round((this.drag.y - event.offsetY) / this.pitch);
      this.drag.moved ||= rows !== 0;
      this.start = this.drag.start + rows * this.columns * this.cellSize;
      this.draw();
    }
    const offset = this.notableByte(this.cellAt(event));
    if (offset < 0) return hideTooltip();
    const kind = this.memory.cells[offset] >> 4, heat = this.memory.cells[offset] % HEAT_LEVELS;
    const often = kind >= RUN_CLASS && `${brief(4 ** heat)} or more times`;
    showTooltip(event, element("b", { className: "mono" }, hex(this.memory.base + offset)), this.placeAt(offset)?.fn.name,
      span("dim", kind === RUN_CLASS ? `run ${often}` : classes[kind].text));
  }

  onRelease(event) {
    const clicked = this.drag && !this.drag.moved;
    this.drag = null;
    const offset = clicked && this.memory ? this.notableByte(this.cellAt(event)) : -1;
    const place = offset >= 0 && this.placeAt(offset);
    if (place) location.hash = functionLink(place.fn, place.address);
  }

  // A colour for each value of a cell.
  palette() {
    const [cold, run, hot] = ["cold", "run", "hot"].map(colour), middle = 5, top = 10;
    const heat = (level) => level < middle ? `color-mix(in srgb, ${run} ${(100 * level) / middle}%, ${cold})`
      : `color-mix(in srgb, ${hot} ${Math.min(100, (100 * (level - middle)) / (top - middle))}%, ${run})`;
    return classes.flatMap(({ key }, kind) =>
      Array.from({ length: HEAT_LEVELS }, (_, level) => (kind === RUN_CLASS ? heat(level) : colour(key))));
  }

  draw() {
    if (!this.memory) return;
    const { columns, rows, pitch, cellSize } = this, { base, size, cells } = this.memory;
    const last = Math.max(0, Math.ceil(size / cellSize / columns) - rows) * columns * cellSize;
    this.start = Math.max(0, Math.min(last, this.start - (this.start % MemoryMap.SMALLEST_CELL)));
    const context = freshContext(this.canvas), palette = this.palette(), dim = colour("dim");
    for (let cell = 0; cell < columns * rows; cell++) {
      const offset = this.notableByte(cell), row = Math.floor(cell / columns), column = cell % columns;
      if (offset < 0) break;
      const x = Math.round(MemoryMap.LEFT + column * pitch), y = Math.round(row * pitch);
      context.fillStyle = palette[cells[offset]];
      context.fillRect(x, y, Math.round(MemoryMap.LEFT + (column + 1) * pitch) - x - 1, Math.round((row + 1) * pitch) - y - 1);
      if (column || row % 4 || row + 1 >= rows) continue;
      context.fillStyle = dim;
      context.fillText(hex(base + this.start + cell * cellSize), 14, y + 8);
    }
    byId("map-scale").textContent = `${byteSize(cellSize)} a cell · scroll to zoom, drag to pan, click to open`;
  }
}
