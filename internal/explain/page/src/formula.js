// The interpolant as a formula that folds.

import { button, card, count, hint, html, inBatches, symbolButton } from "./dom.js";

/** A term longer than this has a row for each operand. */
const longestRow = 72;
/** So many rows are open at first. */
const openRows = 32;

/** @type {Record<string, string>} */
const headings = { "&&": "all of", "||": "any of", "&": "bitwise and of", "|": "bitwise or of", "^": "exclusive or of", "+": "sum of", "*": "product of", "{ }": "concatenation of" };

/** @type {(sign: string) => string} */
function kindOf(sign) {
  if (sign === "? :") return "choice";
  if (/^(<<|>>)/.test(sign)) return "shift";
  return { "-": "difference", "/": "quotient", "%": "remainder" }[sign[0]] ?? "comparison";
}

/** @type {(node: Vertex) => string | undefined} */
export const valuesOf = (node) => (node.a ?? node.b) && `on A: ${node.a ?? "unknown"}, on B: ${node.b ?? "unknown"}`;

/** @type {(node?: Vertex) => HTMLElement} */
function truthMarks(node) {
  /** @type {(side: string, value?: string) => Child} */
  const mark = (side, value) => (value === "true" || value === "false") &&
    html("span", { class: `truth ${side.toLowerCase()} ${value}`, title: `${value} on the sample of ${side}` }, `${side} ${value === "true" ? "✓" : "✗"}`);
  return html("span", { class: "truths" }, mark("A", node?.a), mark("B", node?.b));
}

/**
 * A button, and the content that it shows and hides, which is built when first needed.
 * @type {(kind: string, label: string, open: boolean, build: () => HTMLElement, title?: string) => HTMLElement}
 */
function fold(kind, label, open, build, title) {
  /** @type {HTMLElement | undefined} */
  let content;
  /** @param {boolean} state */
  const show = (state) => {
    toggle.setAttribute("aria-expanded", String(state));
    if (state) content ??= whole.appendChild(build());
    if (content) content.hidden = !state;
  };
  const toggle = button({ class: "fold", title }, () => show(toggle.getAttribute("aria-expanded") === "false"), label);
  const whole = html("span", { class: kind }, toggle);
  show(open);
  return whole;
}

class Formula {
  /** @param {Vertex[]} nodes */
  constructor(nodes) {
    this.nodes = nodes;
    this.rowsLeft = openRows;
  }

  /** @param {Vertex} node */
  hasRows(node) {
    const isTopJunction = node === this.nodes[0] && (node.label === "&&" || node.label === "||");
    return (node.args?.length ?? 0) > 1 && (isTopJunction || (node.length ?? 0) > longestRow);
  }

  /** @type {(index: number, enclosed: boolean) => HTMLElement} */
  operand(index, enclosed) {
    const node = this.nodes[index];
    if (!node) return html("span", { class: "hint", title: "left out of the page" }, "…");
    if (node.name) return fold("named", node.name, false, () => html("span", { class: "unfolded" }, this.body(node, true)), valuesOf(node));
    return enclosed && !this.hasRows(node) ? html("span", {}, "(", this.body(node, false), ")") : this.body(node, false);
  }

  /** @type {(node: Vertex, open: boolean) => HTMLElement} */
  body(node, open) {
    const { args, around = [] } = node;
    if (!args) return node.symbol ? symbolButton(node.symbol) : html("span", { class: "number" }, node.label);
    if (this.hasRows(node)) {
      const label = node.label in headings ? `${headings[node.label]} ${node.operands ?? args.length}` : kindOf(node.label);
      return fold("rows", label, open || args.length <= this.rowsLeft, () => this.rows(node, args), valuesOf(node));
    }
    const line = html("span", { title: valuesOf(node) });
    args.forEach((arg, i) => line.append(around[i], this.operand(arg, !!node.enclosed?.includes(i))));
    line.append(around[args.length]);
    return line;
  }

  /** @type {(node: Vertex, args: number[]) => HTMLElement} */
  rows(node, args) {
    this.rowsLeft -= args.length - 1;
    return inBatches(html("div", { class: "operands" }), args, openRows, (arg, i) =>
      this.row(html("span", { class: "sign" }, i > 0 && node.around?.[i].trim()), this.operand(arg, false), this.nodes[arg]));
  }

  /** @type {(lead: Child, content: HTMLElement, node?: Vertex) => HTMLElement} */
  row(lead, content, node) {
    return html("div", { class: "row" }, lead, html("div", { class: "term" }, content), truthMarks(node));
  }
}

/** @param {string} text */
async function copyText(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // Some browsers give a page from a file no clipboard.
    const area = document.body.appendChild(document.createElement("textarea"));
    area.value = text;
    area.select();
    const copied = document.execCommand("copy");
    area.remove();
    return copied;
  }
}

/** @param {Cut} cut */
function copyButton(cut) {
  const label = "Copy SMT-LIB";
  const copy = button({ id: "copy", class: "tool", "aria-live": "polite", disabled: cut.smtlib ? undefined : "" }, async () => {
    copy.textContent = (await copyText(cut.smtlib)) ? "Copied" : "The browser refused";
    copy.focus();
    setTimeout(() => (copy.textContent = label), 1500);
  }, label);
  return copy;
}

/** @param {Cut} cut */
export function formulaCard(cut) {
  const formula = new Formula(cut.nodes);
  const [root] = cut.nodes;
  const named = cut.nodes.filter((node) => node.name);
  const short = named.length === 0 && (root.length ?? 0) <= longestRow;
  const top = formula.row(false, formula.body(root, true), root);
  const definitions = inBatches(html("div", {}), named, 8, (node) =>
    formula.row(html("span", { class: "defined" }, `${node.name} =`), formula.body(node, false), node));
  return card("formula", `Interpolant ${cut.last + 1}`,
    [hint(`found by ${cut.method} · size ${cut.size}${named.length > 0 ? ` · ${count(named.length, "named term")}` : ""}`), copyButton(cut)],
    html("div", { class: short ? "formula short" : "formula" }, top, named.length > 0 && html("h3", {}, "where"), definitions));
}
