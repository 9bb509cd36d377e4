// The map. Lines grow with the zoom, while marks and names keep a size that can be read.

const MARK_SIZES = [0.5, 1.25];
const TEXT_SIZES = [0.85, 1.1];
const NAMED_FROM = { terminal: 0, busy: 0.6, spare: 0.9 }; // the least size at which names appear
const NODE_WIDTH = { terminal: 13, busy: 10, spare: 4 }; // pixels, at size 1
const NAME_HEIGHT = 13;
const BADGE_HEIGHT = 15;
const LONGEST_NAME = 28;
const LONGEST_BADGE = 8;
const NEAR_NODE = 9; // pixels within which the pointer means a node
const NEAR_LINK = 12;

class NetworkMap {
  constructor(network, viewport) {
    Object.assign(this, { network, viewport });
    this.ruler = document.createElement("canvas").getContext("2d");
    for (const link of network.links) {
      link.points ??= [network.nodes[link.u].at, network.nodes[link.v].at];
    }
  }

  /**
   * Draw a scene: its `rules`; the `strong` and `weak` links, each as [link, wavelength];
   * the `conversions` at nodes; and the `stranded` terminals.
   */
  show(scene) {
    const { links, nodes, wavelengths } = this.network;
    const { rules, strong, weak } = scene;
    const barred = new Set(rules.barredLinks);
    const isClosed = (link, i) => barred.has(i) || !(link.free.length || this.network.bare);
    refill(byId("lines"), [
      svg("path", { class: "link", d: pathOf(links.filter((link, i) => !isClosed(link, i))) }),
      svg("path", { class: "link closed", d: pathOf(links.filter(isClosed)) }),
      svg("g", { class: "weak" }, ...this.strokes(weak)),
      svg("g", { class: "strong" }, ...this.strokes(strong)),
    ]);

    const busy = new Set(strong.flatMap(([link]) => [link.u, link.v]));
    const terminals = new Set(rules.terminals);
    const kindOf = (v) => (terminals.has(v) ? "terminal" : busy.has(v) ? "busy" : "spare");
    this.strong = strong;
    this.marks = ["spare", "busy", "terminal"].flatMap((kind) =>
      nodes.flatMap((node, v) => (kindOf(v) === kind ? [this.nodeMark(v, kind, scene)] : [])),
    );
    this.crosses = rules.avoidLinks.map((i) => ({
      at: middleOf(links[i]),
      element: symbol("avoided"),
    }));
    this.badges = strong.map(([link, w]) => ({ link, ...this.badge(wavelengths[w]) }));
    const named = { none: [], terminals: ["terminal"] }[this.network.labels];
    this.names = this.marks
      .filter(({ kind }) => named?.includes(kind) ?? true)
      .map((mark) => this.name(mark))
      .reverse();
    const all = [...this.crosses, ...this.marks, ...this.badges, ...this.names];
    refill(
      byId("marks"),
      all.map(({ element }) => element),
    );

    for (const entry of byId("legend").children) {
      entry.hidden = !byId("map").querySelector(`.${entry.dataset.symbol}:not([d=""])`);
    }
    this.place();
  }

  /** Let some links glow, in a wavelength's colour if one is given. */
  highlight(links, wavelength = { colour: "var(--focus)" }) {
    tinted(byId("glow"), wavelength).setAttribute("d", pathOf(links));
  }

  /** Put everything where the viewport wants it. Badges and names appear where they fit. */
  place() {
    const view = this.viewport;
    const size = clamped(view.zoom * this.network.scale, MARK_SIZES);
    const clutter = new Clutter(view.width, view.height);
    const transform = `translate(${view.left} ${view.top}) scale(${view.zoom})`;
    byId("zoomed").setAttribute("transform", transform);
    byId("zoomed").style.setProperty("--pixel", `${size / view.zoom}px`);

    for (const { element, at, kind, width = 0 } of [...this.crosses, ...this.marks]) {
      const cover = { terminal: SOLID, spare: FREE }[kind] ?? LINE;
      this.put(element, view.toScreen(at), size);
      clutter.addBox(view.toScreen(at), width * size, width * size, cover);
    }
    for (const [link] of this.strong) clutter.addLine(link.points.map((p) => view.toScreen(p)));
    this.placeNames("terminal", clutter, size);
    this.placeBadges(clutter, clamped(size, TEXT_SIZES));
    this.placeNames("busy", clutter, size);
    this.placeNames("spare", clutter, size);
  }

  placeNames(kind, clutter, size) {
    const scale = clamped(size, TEXT_SIZES);
    const wanted = kind === "terminal" || this.network.labels === "all";
    for (const { element, mark, width } of this.names.filter((name) => name.mark.kind === kind)) {
      const at = this.viewport.toScreen(mark.at);
      const box = [at, (mark.width * size) / 2 + CELL, width * scale, NAME_HEIGHT * scale];
      const spot = (wanted || size > NAMED_FROM[kind]) && clutter.takeBeside(...box, FREE);
      this.put(element, spot || (wanted && clutter.takeBeside(...box, LINE)), scale);
    }
  }

  placeBadges(clutter, scale) {
    for (const { element, link, width } of this.badges) {
      const at = this.viewport.toScreen(middleOf(link));
      const length = distance(link.points[0], link.points.at(-1)) * this.viewport.zoom;
      const box = [at, (width - CELL) * scale, (BADGE_HEIGHT - CELL) * scale];
      const fits = length > (width + BADGE_HEIGHT) * scale && clutter.take(...box, LINE);
      this.put(element, fits && at, scale);
    }
  }

  /** Put an element at a place on the screen. With no such place, hide it. */
  put(element, at, scale) {
    const { width, height } = this.viewport;
    const visible = at && at[0] > 0 && at[0] < width && at[1] > 0 && at[1] < height;
    element.classList.toggle("off", !visible);
    if (visible) element.setAttribute("transform", `translate(${at}) scale(${scale})`);
  }

  /** Return the {node} or {link} at a place on the screen, or null. */
  thingAt(place) {
    const point = this.viewport.toMap(place);
    const nearest = (things, measure, pixels) => {
      const gaps = things.map(measure);
      const least = gaps.reduce((a, b) => Math.min(a, b), pixels / this.viewport.zoom);
      return things[gaps.indexOf(least)];
    };
    const node = nearest(this.network.nodes, ({ at }) => distance(at, point), NEAR_NODE);
    if (node) return { node };
    const link = nearest(
      this.network.links,
      ({ points }) => distanceToLine(point, points),
      NEAR_LINK,
    );
    return link ? { link } : null;
  }

  strokes(coloured) {
    const byWavelength = new Map(coloured.map(([, w]) => [w, []]));
    for (const [link, w] of coloured) byWavelength.get(w).push(link);
    return [...byWavelength].map(([w, links]) => {
      const wavelength = this.network.wavelengths[w];
      const layers = ["edge", "stroke", "core"].map((c) =>
        svg("path", { class: c, d: pathOf(links) }),
      );
      return tinted(svg("g", { class: wavelength.pattern }, ...layers), wavelength);
    });
  }

  nodeMark(v, kind, { rules, conversions, stranded }) {
    const symbols = {
      converter: rules.converters?.includes(v) && v !== rules.source,
      source: v === rules.source,
      [stranded.includes(v) ? "stranded" : kind]: kind === "terminal" || !conversions.has(v),
      conversion: conversions.has(v),
      avoided: rules.avoidNodes.includes(v),
    };
    const element = svg(
      "g",
      {},
      ...Object.keys(symbols)
        .filter((s) => symbols[s])
        .map(symbol),
    );
    const width = symbols.converter || symbols.source ? 21 : NODE_WIDTH[kind];
    return { ...this.network.nodes[v], kind, element, width };
  }

  badge(wavelength) {
    const text = shortened(wavelength.name, LONGEST_BADGE);
    const width = Math.max(BADGE_HEIGHT, this.widthOf(text, "700 10px") + 8);
    const half = BADGE_HEIGHT / 2;
    const box = svg("rect", { x: -width / 2, y: -half, width, height: BADGE_HEIGHT, rx: half });
    const element = svg("g", { class: "badge" }, box, svg("text", {}, text));
    return { element: tinted(element, wavelength), width };
  }

  name(mark) {
    const text = shortened(mark.name, LONGEST_NAME);
    const width = this.widthOf(text, mark.kind === "terminal" ? "700 12px" : "11px");
    return { mark, width, element: svg("text", { class: `name of-${mark.kind}` }, text) };
  }

  widthOf(text, font) {
    this.ruler.font = `${font} system-ui, sans-serif`;
    return this.ruler.measureText(text).width;
  }
}

/** Cut the middle out of a long text, since names often differ only at their ends. */
function shortened(text, most) {
  const letters = [...text];
  if (letters.length <= most) return text;
  return `${letters.slice(0, most / 2 - 1).join("")}…${letters.slice(-most / 2).join("")}`;
}
