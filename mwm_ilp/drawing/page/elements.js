// Making elements. Text only ever enters the page as text nodes, so a name cannot become markup.

const byId = (id) => document.getElementById(id);
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const tidy = (number) => String(Number(number.toPrecision(15)));

function html(tag, attributes, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes, ...children) {
  return filled(document.createElementNS(byId("map").namespaceURI, tag), attributes, children);
}

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children) element.append(child);
  return element;
}

function refill(element, children) {
  element.replaceChildren();
  return filled(element, {}, children);
}

/** Give an element the colours of a wavelength. */
function tinted(element, wavelength) {
  element.style.setProperty("--colour", wavelength.colour);
  element.style.setProperty("--colour-ink", wavelength.ink);
  return element;
}

/** Copy one of the legend's symbols. */
function symbol(name) {
  return document.querySelector(`#legend [data-symbol="${name}"] g`).cloneNode(true);
}
