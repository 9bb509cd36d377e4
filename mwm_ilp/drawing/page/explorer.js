// The page's state: which answer is shown, and which wavelengths the reader has switched on.

const MOST_UNFILTERED = 40; // wavelengths

class Explorer {
  constructor({ network, answers, points }) {
    Object.assign(this, { network, answers });
    this.card = new Card(this);
    this.viewport = new Viewport(byId("map"), network.size, {
      onChange: () => this.viewChanged(),
      onHover: (place) => this.card.hover(place),
      onTap: (place) => this.card.open(this.map.thingAt(place), place, true),
    });
    this.map = new NetworkMap(network, this.viewport);
    this.dots = points.length ? drawChart(byId("chart"), points, (i) => this.choose(i)) : [];
    byId("tradeoff").hidden = !points.length;
    byId("stepper").hidden = answers.length < 2;
    byId("game").hidden = !network.wavelengths.length;
    byId("filter").hidden = network.wavelengths.length <= MOST_UNFILTERED;
    refill(
      byId("names"),
      network.nodes.map(({ name }) => html("option", { value: name })),
    );
    this.listen();
    this.choose(points.length ? 0 : answers.length - 1);
  }

  listen() {
    const usable = () => [...this.network.wavelengths.keys()].filter((w) => !this.isForbidden(w));
    const actions = {
      previous: () => this.choose(this.number - 1),
      next: () => this.choose(this.number + 1),
      "show-tree": () => this.choose(this.number),
      "all-off": () => this.switchTo(this.freeOnes()),
      "all-on": () => this.switchTo(usable()),
      "zoom-in": () => this.viewport.zoomBy(ZOOM_STEP),
      "zoom-out": () => this.viewport.zoomBy(1 / ZOOM_STEP),
      fit: () => this.viewport.fit(),
    };
    for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
    byId("filter").addEventListener("input", () => this.filter());
    byId("find").addEventListener("change", (event) => this.find(event.target.value));
    document.addEventListener("keydown", (event) => event.key === "Escape" && this.card.close());
  }

  /** Show one of the answers, with its tree. */
  choose(number) {
    this.number = clamped(number, [0, this.answers.length - 1]);
    const answer = (this.answer = this.answers[this.number]);
    byId("step").textContent = `${this.number + 1} of ${this.answers.length}`;
    byId("previous").setAttribute("aria-disabled", this.number === 0);
    byId("next").setAttribute("aria-disabled", this.number === this.answers.length - 1);
    this.dots.forEach((dot, i) => dot.classList.toggle("chosen", i === this.number));
    byId("caption").textContent = answer.caption;
    refill(
      byId("details"),
      answer.details.map((line) => html("p", {}, line)),
    );
    byId("show-tree").hidden = !answer.tree.length;
    this.on = new Set(answer.wavelengths.length ? answer.wavelengths : this.freeOnes());
    this.showsTree = answer.tree.length > 0;

    // The tree's wavelengths come first, where they serve as its legend.
    const order = new Set([...this.on, ...this.network.wavelengths.keys()]);
    refill(
      byId("switches"),
      [...order].map((w) => this.makeSwitch(w)),
    );
    this.filter();
    this.card.close();
    this.update();
  }

  switchTo(wavelengths) {
    this.on = new Set(wavelengths);
    this.showsTree = false;
    this.update();
  }

  update() {
    const { network, answer, on } = this;
    const verdict = judge(
      network,
      answer.rules,
      on,
      answer.peers.map((i) => this.answers[i].tree),
    );
    this.map.show({
      rules: answer.rules,
      ...(this.showsTree ? this.treeScene() : setScene(verdict)),
    });
    for (const button of document.querySelectorAll(".switch")) {
      button.setAttribute("aria-pressed", on.has(Number(button.value)));
    }
    byId("show-tree").disabled = this.showsTree;
    byId("judgement").hidden = !answer.rules.terminals.length;
    const figure = ([heading, value]) =>
      html("div", {}, html("dt", {}, heading), html("dd", {}, value));
    refill(byId("scoreboard"), scoreboard(answer, on).map(figure));
    const [mood, sentence] = this.showsTree ? invitation(answer) : comment(answer, on, verdict);
    byId("judgement").className = mood;
    byId("comment").textContent = sentence.trim();
  }

  treeScene() {
    const strong = this.answer.tree.map(([i, w]) => [this.network.links[i], w]);
    return { strong, weak: [], conversions: new Map(this.answer.conversions), stranded: [] };
  }

  /** Return a button that switches a wavelength, and shows its links while it is pointed at. */
  makeSwitch(w) {
    const { rules, goal } = this.answer;
    const wavelength = this.network.wavelengths[w];
    const price = goal.measure === "cost" && `cost ${amount(goal, goal.prices[w])}`;
    const remark = this.isForbidden(w) ? "forbidden" : rules.lit.includes(w) ? "lit" : price;
    const title = [wavelength.name, wavelength.frequency && `${wavelength.frequency} THz`, remark];
    const button = html(
      "button",
      {
        class: `switch ${wavelength.pattern}`,
        value: w,
        "aria-pressed": this.on.has(w),
        title: title.filter(Boolean).join(", "),
      },
      html("span", {}, wavelength.name),
      ...(remark && !this.isForbidden(w) ? [html("small", {}, remark)] : []),
    );
    button.disabled = this.isForbidden(w);
    button.addEventListener("click", () => {
      if (!this.on.delete(w)) this.on.add(w);
      this.switchTo(this.on);
    });
    const glow = () =>
      this.map.highlight(
        this.network.links.filter(({ free }) => free.includes(w)),
        wavelength,
      );
    const fade = () => this.map.highlight(this.card.links);
    const events = { pointerenter: glow, focus: glow, pointerleave: fade, blur: fade };
    for (const [event, action] of Object.entries(events)) button.addEventListener(event, action);
    return tinted(button, wavelength);
  }

  isForbidden(w) {
    return this.answer.rules.forbid.includes(w);
  }

  /** The lit wavelengths, unless they count against something. */
  freeOnes() {
    const { rules, goal } = this.answer;
    return rules.maxWavelengths === null ? rules.lit.filter((w) => !goal.prices[w]) : [];
  }

  filter() {
    const wanted = byId("filter").value.trim().toLowerCase();
    for (const button of byId("switches").children) {
      button.hidden = !button.title.toLowerCase().includes(wanted);
    }
  }

  find(text) {
    const { nodes } = this.network;
    const node =
      nodes.find(({ name }) => name === text) ??
      nodes.find(({ name }) => text && name.toLowerCase().includes(text.toLowerCase()));
    if (!node) return;
    this.viewport.zoomBy(Math.max(1, 1 / this.network.scale / this.viewport.zoom));
    this.viewport.centreOn(node.at);
    this.found = node;
  }

  viewChanged() {
    this.map.place();
    if (this.found)
      this.card.open({ node: this.found }, this.viewport.toScreen(this.found.at), true);
    else this.card.close();
    this.found = null;
  }
}

/** Show the open links: strongly where they join terminals to the main group. */
function setScene({ open, groups, stranded }) {
  const scene = { strong: [], weak: [], conversions: new Map(), stranded };
  for (const { link, wavelengths } of open) {
    const isMain = !groups.length || groups[0].nodes.has(link.u);
    scene[isMain ? "strong" : "weak"].push([link, wavelengths[0]]);
  }
  return scene;
}

const explorer = new Explorer(JSON.parse(byId("data").textContent));
