// Panning and zooming, by mouse, touch and keyboard.

const ZOOM_STEP = 1.4;
const ZOOM_RANGE = [0.5, 60]; // as multiples of the zoom that shows everything
const LARGEST_FIT = 1.8;
const KEY_STEP = 60; // pixels
const TAP_SLIP = 5; // pixels that a finger may move in a tap
const WHEEL_PIXELS = [1, 30, 400]; // in a pixel, a line and a page

/** A point (x, y) of the map is at (x * zoom + left, y * zoom + top) in the element. */
class Viewport {
  constructor(element, size, { onChange, onHover, onTap }) {
    Object.assign(this, { element, size, onChange, onHover, onTap });
    this.pointers = new Map();
    this.resized();
    new ResizeObserver(() => this.resized()).observe(element);
    element.addEventListener("pointerdown", (event) => this.press(event));
    element.addEventListener("pointermove", (event) => this.drag(event));
    element.addEventListener("pointerup", (event) => this.release(event));
    element.addEventListener("pointercancel", (event) => this.pointers.delete(event.pointerId));
    element.addEventListener("pointerleave", () => onHover(null));
    element.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    element.addEventListener("keydown", (event) => this.key(event));
  }

  /** Keep the size, since each look at the element's own would lay the page out again. */
  resized() {
    [this.width, this.height] = [this.element.clientWidth, this.element.clientHeight];
    if (this.moved) this.changed();
    else this.fit();
  }

  toScreen([x, y]) {
    return [x * this.zoom + this.left, y * this.zoom + this.top];
  }

  toMap([x, y]) {
    return [(x - this.left) / this.zoom, (y - this.top) / this.zoom];
  }

  fit() {
    const [width, height] = this.size;
    this.zoom = this.whole = Math.min(this.width / width, this.height / height, LARGEST_FIT) || 1;
    this.centreOn([width / 2, height / 2]);
    this.moved = false;
  }

  centreOn(point) {
    this.left = this.top = 0;
    const [x, y] = this.toScreen(point);
    this.pan(this.width / 2 - x, this.height / 2 - y);
  }

  pan(right, down) {
    this.left += right;
    this.top += down;
    this.moved = true;
    this.changed();
  }

  zoomBy(factor, [x, y] = [this.width / 2, this.height / 2]) {
    const range = ZOOM_RANGE.map((multiple) => multiple * this.whole);
    const growth = clamped(this.zoom * factor, range) / this.zoom;
    this.zoom *= growth;
    this.pan((x - this.left) * (1 - growth), (y - this.top) * (1 - growth));
  }

  /** Report once a frame, however many events there are. */
  changed() {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.onChange());
  }

  placeOf(event) {
    const box = this.element.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  press(event) {
    if (event.button) return;
    this.element.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, this.placeOf(event));
    this.slip = this.pointers.size > 1 ? Infinity : 0;
  }

  drag(event) {
    const [now, before] = [this.placeOf(event), this.pointers.get(event.pointerId)];
    if (!before) return this.onHover(now);
    this.pointers.set(event.pointerId, now);
    this.slip += distance(now, before);
    if (this.slip <= TAP_SLIP) return;
    const other = [...this.pointers.values()].find((place) => place !== now);
    if (other) this.zoomBy(distance(now, other) / (distance(before, other) || 1), other);
    else this.pan(now[0] - before[0], now[1] - before[1]);
  }

  release(event) {
    const wasDown = this.pointers.delete(event.pointerId);
    if (wasDown && this.slip <= TAP_SLIP) this.onTap(this.placeOf(event));
  }

  wheel(event) {
    event.preventDefault();
    const pixels = event.deltaY * WHEEL_PIXELS[event.deltaMode];
    const pixelsInStep = event.ctrlKey ? 40 : 150; // a pinch on a touchpad comes with Ctrl
    this.zoomBy(ZOOM_STEP ** (-pixels / pixelsInStep), this.placeOf(event));
  }

  key(event) {
    const action = {
      ArrowLeft: () => this.pan(KEY_STEP, 0),
      ArrowRight: () => this.pan(-KEY_STEP, 0),
      ArrowUp: () => this.pan(0, KEY_STEP),
      ArrowDown: () => this.pan(0, -KEY_STEP),
      "+": () => this.zoomBy(ZOOM_STEP),
      "=": () => this.zoomBy(ZOOM_STEP),
      "-": () => this.zoomBy(1 / ZOOM_STEP),
      0: () => this.fit(),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}
