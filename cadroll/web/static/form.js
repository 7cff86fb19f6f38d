// The left pane: a tab for each table of the design, and faults beside their fields.

import { live } from "./checking.js";
import { showReason } from "./derived.js";
import { button, byId, closeDialog, html, refill, showDialog, symbolButton, tabs, words } from "./dom.js";
import { faults, fields, member } from "./fields.js";
import { edit, emit, imprint, on, remember, setup, state, table } from "./state.js";
import { Place, WHOLE } from "./values.js";

const GENERAL = "general";
// The page sets these itself.
const UNSEEN = ["language", "format"];

const form = byId("form");
const isPart = (field) => field.key in setup.parts;
const hasTab = (field) => isPart(field) || field.key === "drawing";
const titleOf = (field) => (isPart(field) ? field.label : words.drawing);
const isDerived = (field) => Boolean(state.derived?.parts.includes(field.key));
const isPresent = (field) => field.key in state.draft.data || isDerived(field);
const tabFields = () => setup.form.fields.filter((field) => hasTab(field) && (!isPart(field) || isPresent(field)));

function tabOf(key) {
  const [first] = key.split(".");
  return tabFields().some((field) => field.key === first) ? first : GENERAL;
}

function chooseTab(tab) {
  state.tab = tab;
  if (tab in setup.parts && (live.view?.parts.some(({ name }) => name === tab) ?? true)) state.part = tab;
  remember();
  drawForm();
  form.scrollTop = 0;
  emit("check");
}

function drawTabs() {
  const faulty = new Set(live.problems.filter(({ key }) => key).map(({ key }) => tabOf(key)));
  const rank = (field) => (field.key === WHOLE) + isPart(field);
  const own = tabFields().sort((first, second) => rank(second) - rank(first));
  const items = [...own.map((field) => ({ key: field.key, title: titleOf(field) })), { key: GENERAL, title: words.general }];
  // A short design is about its last part, which the others feed.
  const parts = own.filter(isPart);
  if (!items.some(({ key }) => key === state.tab)) state.tab = parts.at(parts.length > 3 || parts[0]?.key === WHOLE ? 0 : -1)?.key ?? GENERAL;
  for (const item of items) item.mark = faulty.has(item.key) && "failed";
  refill(byId("input-tabs"), tabs("tab", items, state.tab, chooseTab));
  form.setAttribute("aria-labelledby", `tab-${state.tab}`);
}

function offerParts() {
  function add({ key }) {
    closeDialog();
    state.tab = state.part = key;
    edit(() => (state.draft.data[key] = table()));
    form.querySelector("[data-path]")?.focus();
  }
  const absent = setup.form.fields.filter((field) => isPart(field) && !isPresent(field));
  showDialog(words.addPart, html("div", { class: "choices" }, absent.map((field) => button(field.label, () => add(field)))));
}

function tabContent() {
  const root = new Place(setup.form);
  if (state.tab === GENERAL) {
    const faulty = (field) => live.problems.some(({ key }) => key === field.key);
    return fields(root, setup.form.fields.filter((field) => !hasTab(field) && (!UNSEEN.includes(field.key) || faulty(field))));
  }
  const field = setup.form.fields.find(({ key }) => key === state.tab);
  const place = root.child(field, field.key, isPart(field) && !isDerived(field));
  function remove() {
    edit(() => place.remove());
    byId(`tab-${state.tab}`).focus();
  }
  const remover = button(isDerived(field) ? words.releasePart : words.removePart, remove, { id: "remove-part", class: "link" });
  remover.follow = () => (remover.hidden = place.value === undefined);
  return [
    place.fits ? html("div", { id: `at-${place.path}` }, faults(), fields(place)) : member(place, field.label),
    isPart(field) && remover,
  ];
}

// The tabs and rows that a brief has depend on its keys, on its words, and on which lists it derives whole.
function outline() {
  const { complete, parts, rules } = state.derived ?? {};
  const keys = imprint(JSON.parse(JSON.stringify(complete ?? null, (_, value) => (typeof value === "object" || /^[a-z]/i.test(value) ? value : 0))));
  const wholes = Object.keys(rules ?? {}).filter((key) => byId(`at-${key}`)?.matches(".group, .tuple"));
  return [keys, parts, wholes].join();
}

let drawn = "";

function showDerived() {
  for (const node of form.querySelectorAll("*")) node.follow?.();
  showReason();
}

// The box that is being typed in is carried over as it is, with its cursor.
function redrawAround(input) {
  const { selectionStart, selectionEnd, onchange, onfocus } = input;
  Object.assign(input, { onchange: null, onfocus: null });
  const box = input.closest(".box");
  drawForm();
  byId(input.id)?.closest(".box").replaceWith(box);
  if (input.isConnected) reveal(input);
  input.focus({ preventScroll: true });
  input.setSelectionRange(selectionStart, selectionEnd);
  Object.assign(input, { onchange, onfocus });
}

function followDerived() {
  const typing = document.activeElement;
  if (drawn !== outline()) typing?.matches("#form .box input") ? redrawAround(typing) : drawForm();
  showDerived();
}

function drawForm() {
  drawTabs();
  refill(form, tabContent());
  drawn = outline();
  showDerived();
  byId("add-part")?.remove();
  byId("input-tabs").after(symbolButton("+", words.addPart, offerParts, { id: "add-part" }));
  markFaults();
}

// The row or group that a fault belongs to: its own, or else the nearest round it.
function holderOf(key) {
  for (const steps = key.split("."); steps.length; steps.pop()) {
    const holder = byId(`at-${steps.join(".")}`);
    if (holder) return holder;
  }
  return null;
}

function reveal(element) {
  for (let node = element; node !== form; node = node.parentElement) {
    if (node.hidden && node.matches(".members")) node.parentElement.querySelector(".fold").click();
    node.hidden = false;
  }
}

// An empty box shows, faintly, what the calculation took for it.
function showAssumed(input) {
  if (input.closest(".derived")) return;
  const { path, symbol, bare } = input.dataset;
  const known = live.view?.values[path] ?? "";
  if (symbol !== undefined) {
    // A default that has no unit is in the inside one, which only a bare number shares.
    const [, digits = "", own] = /^([-\d.,]+(?:e[-+]\d+)?) ?(.*)$/.exec(known) ?? [];
    input.placeholder = own === symbol || (!own && (bare === "true" || digits === "0")) ? digits : "";
  } else if (input.type === "text") {
    input.placeholder = known;
  } else if (path.endsWith(".library") && !input.value) {
    input.options[0].textContent = known || words.ownValues;
  }
}

function markFaults() {
  for (const fault of form.querySelectorAll(".fault")) Object.assign(fault, { hidden: true, textContent: "" });
  const inputs = form.querySelectorAll("[data-path]");
  for (const { key, message } of live.problems) {
    const holder = holderOf(key);
    const fault = holder?.querySelector(":scope > .fault");
    if (!fault) continue;
    Object.assign(fault, { id: `fault-${holder.id}`, textContent: [fault.textContent, message].filter(Boolean).join("\n") });
    // A capital would turn a quoted “kW” into “KW”.
    fault.classList.toggle("verbatim", !/^\p{L}+[\s;:,]/u.test(fault.textContent));
    reveal(fault);
  }
  for (const input of inputs) {
    const { path } = input.dataset;
    const row = input.closest(".row");
    const faulty = live.problems.some(({ key }) => key === path || `at-${key}` === row.id);
    input.ariaInvalid = String(faulty);
    const described = [`unit-${path}`, `help-${path}`, faulty && `fault-${row.id}`].filter((id) => id && byId(id));
    input.setAttribute("aria-describedby", described.join(" "));
    showAssumed(input);
  }
}

export function goTo(key) {
  chooseTab(tabOf(key));
  const holder = holderOf(key);
  const target = byId(`field-${key}`) ?? holder?.querySelector("[data-path], button") ?? byId(`tab-${state.tab}`);
  if (form.contains(target)) reveal(target);
  holder?.scrollIntoView({ block: "center" });
  target.focus();
}

let lastFault = -1;
export function goToNextFault() {
  if (live.problems.length) goTo(live.problems[++lastFault % live.problems.length].key);
}

form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.defaultPrevented || event.ctrlKey || event.metaKey || !event.target.matches("input")) return;
  const boxes = [...form.querySelectorAll("input, select")].filter((box) => box.offsetParent);
  boxes[boxes.indexOf(event.target) + (event.shiftKey ? -1 : 1)]?.focus();
});
form.addEventListener("focusin", ({ target }) => {
  if (target.matches(".quantity input")) target.select();
  showReason();
  emit("focus", target.dataset.path ?? target.closest("[id^=at-]")?.id.slice(3));
});
form.addEventListener("focusout", () => emit("focus", null));

export function startForm() {
  on("design", drawForm);
  on("derived", followDerived);
  on("edit", showDerived);
  on("check", () => {
    form.classList.toggle("behind", !live.laidOut || live.stage === "faulty");
    showReason();
    drawTabs();
    markFaults();
  });
}
