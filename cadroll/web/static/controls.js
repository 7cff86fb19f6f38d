// The boxes that hold one value each.

import { reasonOf } from "./derived.js";
import { html, words } from "./dom.js";
import { edit, isTable, parsed, state, table } from "./state.js";
import { shownQuantity, stepped, typedQuantity, unitSymbol } from "./values.js";

const common = (place, label) => ({
  id: `field-${place.path}`,
  "data-path": place.path,
  "aria-label": label,
  "aria-required": place.field.required && !state.derived && "true",
  readonly: Boolean(place.source),
});
const textBox = (place, label, value, more) =>
  html("input", { ...common(place, label), value, autocomplete: "off", spellcheck: "false", ...more });

// A box keeps the unit that its value has: 12 typed over "10 MN" is 12 MN.
function quantity(place, label) {
  const { field } = place;
  const suffix = html("span", { class: "unit", id: `unit-${place.path}` });
  const input = textBox(place, label, null);
  let unit;
  function show(shown) {
    unit = shown.unit ?? field.unit;
    input.value = shown.text;
    Object.assign(input.dataset, { symbol: unitSymbol(unit, field), bare: field.bare && unit === field.unit });
    Object.assign(suffix, { textContent: input.dataset.symbol, hidden: shown.unit === null });
  }
  // An empty box is in the unit of its derived value.
  function showValue() {
    const derived = shownQuantity(place.derived, field);
    show(place.rule || place.source ? { ...derived, text: "" } : shownQuantity(place.value, field));
    input.placeholder = derived.text;
  }
  showValue();
  input.onchange = showValue;
  input.follow = () => input.value === "" && showValue();
  // The fault may be in the unit, so that goes back into the text.
  input.onfocus = () => void (input.ariaInvalid === "true" && unit !== field.unit && show({ text: place.value, unit: null }));
  input.oninput = () => {
    const { value, alone } = typedQuantity(input.value, field, unit);
    suffix.hidden = !alone;
    edit(() => place.set(value), input);
  };
  input.onkeydown = (event) => {
    const way = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!way || event.altKey) return;
    event.preventDefault();
    const before = input.value || (place.rule ? input.placeholder : "");
    const text = stepped(before, way * (event.shiftKey ? 10 : 1));
    if (text === before || input.readOnly) return;
    input.value = text;
    input.oninput();
  };
  return html("span", { class: "box quantity", onclick: () => input.focus() }, input, suffix);
}

function text(place, label) {
  const oninput = ({ target }) => edit(() => place.set(target.value || undefined), target);
  return html("span", { class: "box" }, textBox(place, label, place.value, { oninput }));
}

// As JSON, [1,5, 2,5] would be four numbers. It stays text, for the server to refuse.
const SPLIT_DECIMAL = /^(?=.*\d,\d)(?=.*, )\s*\[[^"[\]]*\]\s*$/;

// For a value that no model describes. Lists and tables are written as JSON.
function free(place, label) {
  function oninput({ target }) {
    let value = target.value;
    try {
      if (!SPLIT_DECIMAL.test(value)) value = parsed(value) ?? value;
    } catch {
      // It is plain text, then.
    }
    edit(() => place.set(value === "" ? undefined : value), target);
  }
  const shown = (value) => (typeof value === "string" ? value : JSON.stringify(value));
  const input = textBox(place, label, shown(place.value), { oninput, follow: () => (input.placeholder = shown(place.derived) ?? "") });
  return html("span", { class: "box" }, input);
}

// Another case of a union keeps the keys that it shares with the present one.
function switchCase(owner, chosen) {
  const { cases, by } = owner.field;
  const kept = cases[chosen].fields.filter(({ key }) => isTable(owner.value) && key in owner.value);
  owner.set(table({ ...Object.fromEntries(kept.map(({ key }) => [key, owner.value[key]])), [by]: chosen }));
}

function choice(place, label) {
  const { field, parent } = place;
  const derivable = place.derived !== undefined || place.overrides;
  const current = String(place.value ?? (derivable ? null : field.default) ?? "");
  const fromLibrary = parent.node.library && field.key === "library";
  const options = [...field.options];
  if (derivable) options.unshift(["", words.derived]);
  else if (field.default == null && !(current && field.required)) options.unshift(["", fromLibrary ? words.ownValues : "—"]);
  if (!options.some(([value]) => value === current)) options.unshift([current, current]);
  function onchange({ target }) {
    if (field.switches && target.value) edit(() => switchCase(parent, target.value));
    else edit(() => place.set(target.value || undefined), fromLibrary ? null : target);
  }
  const items = options.map(([value, title]) => html("option", { value, selected: value === current }, title));
  function follow() {
    const title = field.options.find(([value]) => value === place.derived)?.[1];
    if (derivable) items[0].textContent = title ?? words.derived;
  }
  return html("span", { class: "box" }, html("select", { ...common(place, label), disabled: Boolean(place.source), onchange, follow }, items));
}

function boolean(place, label) {
  const onchange = ({ target }) => edit(() => place.set(target.checked), target);
  const checked = Boolean(place.value ?? place.field.default);
  return html("span", { class: "tick" }, html("input", { ...common(place, label), type: "checkbox", checked, onchange }));
}

function tuple(place, label) {
  const { items } = place.field;
  return items.map((item, index) => control(place.child(item, index), `${label} (${index + 1}/${items.length})`));
}

// An element's `follow` brings it up to date with the derived values, where it stands.
export function control(place, label) {
  const draw = (place.fits && { quantity, text, choice, boolean, tuple }[place.field.kind]) || free;
  const box = draw(place, label);
  if (draw === tuple) return box;
  box.follow = () => {
    box.title = reasonOf(place);
    box.classList.toggle("derived", Boolean(box.title));
  };
  return box;
}
