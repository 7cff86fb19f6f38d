// A result, part by part: the verdict, the figures, and a bar for each limit.

import { live } from "./checking.js";
import { bullets, button, byId, filled, html, reportBlocks, tabs, words } from "./dom.js";
import { figure } from "./figures.js";
import { goTo } from "./form.js";
import { emit, remember, state } from "./state.js";
import { titleOfKey, WHOLE } from "./values.js";
import { banner, verdictBanner } from "./verdict.js";

const SIDE = 305; // px, the column of bars with its gap
const FULL_BAR = 1.25; // the utilisation at a bar's right end
const MOST_FAULTS = 4;

const opened = new Set();

// A `details` that stays open when the view is drawn again.
function folded(key, attributes, summary, ...children) {
  const ontoggle = ({ target }) => opened[target.open ? "add" : "delete"](key);
  return html("details", { ...attributes, open: opened.has(key), ontoggle }, html("summary", { id: `summary-${key}` }, summary), children);
}

function bar(used, look) {
  const node = html("span", { class: `fill ${look}` });
  node.style.width = `${100 * Math.min(1, Math.max(0, used ?? FULL_BAR) / FULL_BAR)}%`;
  return node;
}

function checkRow({ name, title, value, limit, used, text, passed, before, working }) {
  const look = passed ? "passed" : "failed";
  const summary = [
    html("span", { class: "title" }, title),
    html("span", { class: "used" }, text),
    html("span", { class: "track" }, before !== null && bar(before, "original"), bar(used, look)),
    html("span", { class: "against" }, `${value} (${limit})`),
  ];
  const lines = working.map((line) => html("p", {}, line));
  return folded(name, { class: `check ${look}`, "data-name": name }, summary, lines);
}

function checkList({ checks, compared }) {
  if (!checks.length) return null;
  const key = (look, text) => html("span", {}, html("i", { class: look }), text);
  const ordered = [...checks].sort((first, second) => first.passed - second.passed || second.used - first.used);
  return html(
    "div",
    { class: "checks" },
    html("h3", {}, words.used),
    compared && html("p", { class: "legend" }, key("original", words.original), key("optimised", words.optimised)),
    ordered.map(checkRow),
  );
}

// The chosen one of `parts`, with tabs if there are several.
export function chosenPart(parts) {
  const part = parts.find(({ name }) => name === state.part) ?? parts.find(({ name }) => name === state.tab) ?? parts.at(-1);
  function choose(name) {
    state.part = name;
    remember();
    emit("part");
  }
  const ordered = [...parts].sort((first, second) => (second.name === WHOLE) - (first.name === WHOLE));
  const items = ordered.map(({ name, title, passed, warned }) => ({ key: name, title, mark: passed ? warned && "warning" : "failed" }));
  const chooser = html("div", { class: "chips", role: "tablist", "aria-label": words.part }, tabs("part", items, part.name, choose));
  return [part, parts.length > 1 && chooser];
}

// Gives the parts' tabs and the chosen part. The tabs go above the verdict, whose height changes.
// In a wide pane the bars stand beside the figures, and so does a summary of two columns.
export function partPage(view) {
  const [part, chooser] = chosenPart(view.parts);
  const pane = byId("view");
  const whole = pane.clientWidth - 32;
  const tables = reportBlocks(part.tables);
  const narrow = tables.querySelectorAll("th").length <= 2;
  const beside = whole > 680 && part.figures.length > 0 && (part.checks.length > 0 || narrow);
  const height = Math.max(240, pane.clientHeight * 0.5);
  const [first, ...rest] = part.figures.map((own) => figure(own, beside ? whole - SIDE : whole, height));
  const side = [checkList(part), narrow && tables];
  const assumed = bullets(part.assumptions);
  const main = [
    first,
    bullets(part.cautions, { class: "cautions" }),
    !beside && side,
    !narrow && tables,
    rest,
    assumed && folded("assumptions", { class: "assumptions" }, words.assumptions, assumed),
  ];
  const columns = [main, ...(beside ? [side] : [])].map((column) => html("div", {}, column));
  return [chooser, html("div", { class: beside ? "part beside" : "part" }, columns)];
}

function faultList(problems) {
  const items = problems.slice(0, MOST_FAULTS).map(({ key, message }, index) => [
    key && [button(titleOfKey(key), () => goTo(key), { id: `go-${index}`, class: "link" }), ": "],
    message,
  ]);
  const more = problems.length - MOST_FAULTS;
  return bullets(more > 0 ? [...items, filled(words.andMore, { count: more })] : items);
}

// The verdict's element stays in the page, so that a screen reader tells of its changes.
const verdict = html("div", { id: "verdict", role: "status" });

function liveVerdict({ stage, view, problems, laidOut }) {
  if (problems.length) {
    const mendable = problems.some(({ key }) => key);
    return banner("failed", mendable && html("p", {}, view ? words.mend : words.mendFirst), faultList(problems));
  }
  if (stage === "waiting") return banner("pending", html("p", {}, laidOut ? words.firstSizes : words.checking));
  if (stage === "quick" && view.verdict.tone !== "failed") return banner("pending", html("p", {}, words.solidChecks, view.derived && ` ${words.mayGrow}`));
  const more = stage === "quick" && html("p", { class: "help" }, view.verdict.unsought ? words.seeking : words.moreChecks);
  return verdictBanner(view.verdict, `${words.given}.`, more);
}

let drawn = {};

// Most news is of the verdict alone; the figures are then left as they are.
export function checkPage() {
  const { stage, view, problems } = live;
  const pane = byId("view");
  const height = stage === "waiting" ? verdict.offsetHeight : 0;
  const wanted = { view, part: view && chosenPart(view.parts)[0], size: `${pane.clientWidth} ${pane.clientHeight}` };
  if (Object.keys(wanted).some((key) => wanted[key] !== drawn[key])) drawn = { ...wanted, nodes: view && partPage(view) };
  // Left alone unless it has changed, so that a click on a cure is not lost.
  const fresh = liveVerdict(live);
  if (!fresh.isEqualNode(verdict.firstChild)) verdict.replaceChildren(fresh);
  verdict.dataset.stage = stage;
  verdict.style.minHeight = `${height}px`;
  const [chooser, part] = drawn.nodes ?? [];
  part?.classList.toggle("old", problems.length > 0);
  return [chooser, verdict, part];
}
