// The card that tells of the node or link under the pointer. A click keeps it open.

const CARD_GAP = 14; // pixels from the pointer
const MOST_LINKS = 30; // of a node, whose wavelengths are listed

class Card {
  /** `explorer` has the network, the map, the answer shown, and makes the switches. */
  constructor(explorer) {
    this.explorer = explorer;
    this.element = byId("card");
  }

  hover(place) {
    if (!this.pinned) this.open(place && this.explorer.map.thingAt(place), place, false);
  }

  open(thing, place, pinned) {
    this.pinned = Boolean(thing) && pinned;
    this.element.classList.toggle("pinned", this.pinned);
    this.element.hidden = !thing;
    if (thing?.link !== this.thing?.link || thing?.node !== this.thing?.node) {
      this.thing = thing;
      this.fill();
    }
    if (!thing) return;
    const { width, height } = this.explorer.viewport;
    const beside = (at, size, room) =>
      Math.max(0, at + CARD_GAP + size < room ? at + CARD_GAP : at - CARD_GAP - size);
    this.element.style.left = `${beside(place[0], this.element.offsetWidth, width)}px`;
    this.element.style.top = `${beside(place[1], this.element.offsetHeight, height)}px`;
  }

  close() {
    this.open(null);
  }

  /** The links that the card tells of. */
  get links() {
    const { links, nodes } = this.explorer.network;
    if (!this.thing?.node) return this.thing ? [this.thing.link] : [];
    return links.filter(({ u, v }) => [nodes[u], nodes[v]].includes(this.thing.node));
  }

  fill() {
    const parts = this.links.slice(0, MOST_LINKS).flatMap((link) => this.aboutLink(link));
    const more = this.links.length - MOST_LINKS;
    if (more > 0) parts.push(html("h4", {}, `and ${more} more`));
    refill(this.element, this.thing?.node ? [...this.aboutNode(this.thing.node), ...parts] : parts);
    this.explorer.map.highlight(this.links);
  }

  aboutNode(node) {
    const { network, answer, showsTree } = this.explorer;
    const { rules } = answer;
    const v = network.nodes.indexOf(node);
    const conversions = showsTree && new Map(answer.conversions).get(v);
    const facts = [
      v === rules.source ? "source" : rules.terminals.includes(v) && "terminal",
      rules.converters?.includes(v) && "converter",
      rules.avoidNodes.includes(v) && "avoided",
      conversions && counted(conversions, "conversion"),
      counted(this.links.length, "link"),
    ];
    return [html("h3", {}, node.name), html("p", {}, facts.filter(Boolean).join(", "))];
  }

  aboutLink(link) {
    const { network, answer, showsTree } = this.explorer;
    const i = network.links.indexOf(link);
    const ends = [network.nodes[link.u], network.nodes[link.v]];
    const others = ends.filter((node) => node !== this.thing.node).map((node) => node.name);
    const used = showsTree ? new Map(answer.tree).get(i) : undefined;
    const facts = [
      !network.bare && (link.free.length ? `${link.free.length} free` : "closed"),
      link.length !== null && `length ${tidy(link.length)}`,
      answer.rules.barredLinks.includes(i) && "avoided",
      used !== undefined && `in the tree on ${network.wavelengths[used].name}`,
    ];
    return [
      this.thing.node ? html("h4", {}, `to ${others[0]}`) : html("h3", {}, others.join(" – ")),
      html("p", {}, facts.filter(Boolean).join(", ")),
      html("div", { class: "switches" }, ...link.free.map((w) => this.explorer.makeSwitch(w))),
    ];
  }
}
