// The page as a whole: which query and which cut it shows.

import { button, chooseSymbol, count, hint, html, markSymbol, notices } from "./dom.js";
import { formulaCard } from "./formula.js";
import { graphCard } from "./graph.js";
import { gatesOf, overviewCard, showSides, stagesCard } from "./overview.js";
import { sideCard, symbolsCard } from "./tables.js";

/** @type {Page} */
const page = JSON.parse(document.getElementById("data")?.textContent ?? "");
const queries = page.queries ?? [];
const overviewPane = html("div", { class: "pane" });
const cutPane = html("div", { class: "pane" });
const queryMenu = document.createElement("select");
let shownCut = 0;

/** @param {number} index */
function showCut(index) {
  const query = queries[queryMenu.selectedIndex];
  shownCut = Math.max(0, Math.min(index, query.cuts.length - 1));
  const cut = query.cuts[shownCut];
  showSides(overviewPane, cut);
  cutPane.replaceChildren(
    ...notices("note", cut.notes),
    html("div", { class: "pair wide-left" }, html("div", { class: "pane" }, formulaCard(cut), symbolsCard(cut)), stagesCard(query, cut)),
    html("div", { class: "pair" },
      graphCard("term-graph", "As a graph", "operands from left to right", cut.nodes, 32),
      graphCard("gate-graph", "At the bit level", `${count(gatesOf(cut) ?? 0, "AND gate")} from the proof · a dashed edge negates`, cut.gates, 56, cut.gateNotes)),
    html("div", { class: "pair" }, sideCard(query, cut, "a"), sideCard(query, cut, "b")));
}

/** @param {number} index */
function chooseCut(index) {
  showCut(index);
  history.replaceState(null, "", `#${queryMenu.selectedIndex + 1}.${shownCut + 1}`);
}

function showQuery() {
  const query = queries[queryMenu.selectedIndex];
  overviewPane.replaceChildren(...notices("note", query.notes), overviewCard(query, chooseCut));
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const takesArrows = event.target instanceof Element && event.target.closest("select, .canvas");
  if (event.key === "Escape") chooseSymbol(undefined);
  if (!step || takesArrows || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  chooseCut(shownCut + step);
  /** @type {HTMLElement | null} */ (overviewPane.querySelector(".cut[aria-pressed=true]"))?.focus();
}

function switchTheme() {
  const { style } = document.documentElement;
  const dark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = dark ? "light" : "dark";
}

document.title = `${page.script} · bitcraig explain`;
queryMenu.setAttribute("aria-label", "Query");
queryMenu.append(...queries.map((query, i) => new Option(`Query ${i + 1}, line ${query.line}: ${count(query.cuts.length, "cut")}`)));
document.body.append(
  html("header", {}, html("h1", {}, html("span", {}, "bitcraig explain "), page.script), hint(page.summary),
    queries.length > 1 && queryMenu, button({ id: "theme", class: "tool" }, switchTheme, "Light / dark")),
  html("main", { class: "pane" }, ...notices("error", page.errors), ...notices("note", page.notes), overviewPane, cutPane));

if (queries.length > 0) {
  const [query, cut] = location.hash.slice(1).split(".").map((n) => Number.parseInt(n) - 1);
  queryMenu.selectedIndex = queries[query] ? query : 0;
  showQuery();
  showCut(cut || 0);
  queryMenu.addEventListener("change", () => {
    showQuery();
    chooseCut(0);
  });
  document.addEventListener("keydown", onKey);
  // Whatever is built later, by a fold or another cut, shows the chosen symbol too.
  new MutationObserver(markSymbol).observe(document.body, { childList: true, subtree: true });
}
