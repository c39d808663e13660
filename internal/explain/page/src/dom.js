// Builders of elements. Text only ever enters the page through them, as text.

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  for (const child of children) {
    if (child) element.append(child);
  }
  return element;
}

/** @type {(tag: string, attributes: Attributes, ...children: Child[]) => HTMLElement} */
export const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes: Attributes, ...children: Child[]) => SVGElement} */
export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @type {(attributes: Attributes, action: () => void, ...children: Child[]) => HTMLElement} */
export function button(attributes, action, ...children) {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", action);
  return element;
}

/** @type {(name: string, title: string, tools: Child[], ...children: Child[]) => HTMLElement} */
export const card = (name, title, tools, ...children) =>
  html("section", { class: "card", id: name, "aria-label": title }, html("header", {}, html("h2", {}, title), ...tools), ...children);

/** @type {(text: string) => HTMLElement} */
export const hint = (text) => html("span", { class: "hint" }, text);

/** @type {(kind: string, texts?: string[]) => HTMLElement[]} */
export const notices = (kind, texts = []) => texts.map((text) => html("p", { class: `notice ${kind}` }, text));

/** @type {(n: number) => string} */
export const figure = (n) => n.toLocaleString("en-US");

/** @type {(n: number, noun: string) => string} */
export const count = (n, noun) => `${figure(n)} ${noun}${n === 1 ? "" : "s"}`;

/**
 * Sizes are drawn on a logarithmic scale.
 * @type {(size: number, largest: number) => string}
 */
export const share = (size, largest) => `${(100 * Math.log1p(size)) / Math.log1p(Math.max(largest, 1))}%`;

/**
 * Appends items to a parent, a batch for each press of a button.
 * @template T
 * @param {HTMLElement} parent
 * @param {T[]} items
 * @param {number} batch
 * @param {(item: T, index: number) => HTMLElement} render
 * @param {(more: HTMLElement) => HTMLElement} wrap gives the button the shape of an item
 */
export function inBatches(parent, items, batch, render, wrap = (more) => html("div", {}, more), start = 0) {
  const end = Math.min(items.length, start === 0 ? batch : 4 * start);
  parent.append(...items.slice(start, end).map((item, i) => render(item, start + i)));
  if (end < items.length) {
    const more = wrap(button({ class: "more" }, () => {
      inBatches(parent, items, batch, render, wrap, end);
      more.nextElementSibling?.querySelector("button")?.focus({ preventScroll: true });
      more.remove();
    }, `${figure(items.length - end)} more…`));
    parent.append(more);
  }
  return parent;
}

/** @type {string | undefined} */
let chosenSymbol;

/** The symbols of elements that hold several. @type {WeakMap<Element, string[]>} */
const held = new WeakMap();

/** @type {(element: HTMLElement, symbols: string[]) => HTMLElement} */
export function holding(element, symbols) {
  held.set(element, symbols);
  element.classList.add("holder");
  return element;
}

/** @type {(name: string) => HTMLElement} */
export const symbolButton = (name) => button({ class: "symbol", "data-symbol": name }, () => chooseSymbol(name), name);

/**
 * Marks a symbol everywhere, or none if it was marked already.
 * @param {string | undefined} name
 */
export function chooseSymbol(name) {
  chosenSymbol = name === chosenSymbol ? undefined : name;
  markSymbol();
}

export function markSymbol() {
  for (const element of document.querySelectorAll("[data-symbol], .holder")) {
    const marked = chosenSymbol !== undefined &&
      (held.get(element)?.includes(chosenSymbol) ?? element.getAttribute("data-symbol") === chosenSymbol);
    element.classList.toggle("marked", marked);
    if (element.matches(".symbol")) element.setAttribute("aria-pressed", String(marked));
  }
}
