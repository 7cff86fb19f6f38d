// A place in the design's data, with the field of the form that describes it; and quantities as people type them.

import { isRussian, withDecimalMark } from "./dom.js";
import { isTable, parsed, setup, state, table } from "./state.js";

// The part that the others make up. Its tab comes first.
export const WHOLE = "machine";
export const FREE = { kind: "free" };

export class Place {
  // `entry` marks what exists even while it is empty: a part, an item of a list, a named entry.
  constructor(field, parent = null, key = null, entry = false) {
    Object.assign(this, { field, parent, key, entry });
    this.path = parent?.parent ? `${parent.path}.${key}` : String(key ?? "");
  }

  child(field, key = field.key, entry = false) {
    return new Place(field, this, key, entry);
  }

  get value() {
    return this.parent ? this.parent.contents[this.key] : state.draft.data;
  }

  // What a brief derives here, or what it gives.
  get completed() {
    const { parent, key } = this;
    return parent ? parent.opened(parent.completed)[key] : state.derived?.complete;
  }

  // The rule that the value is derived by, if it is. A rule for a whole list or material holds for all that is in it.
  get rule() {
    return this.parent?.rule ?? (this.value === undefined ? state.derived?.rules[this.path] : undefined);
  }

  // The key that a brief takes this value from.
  get source() {
    return this.value === undefined ? state.derived?.sources[this.path] : undefined;
  }

  get derived() {
    return this.rule || this.source ? this.completed : undefined;
  }

  // Whether it is given, and would otherwise be derived.
  get overrides() {
    return this.value !== undefined && Boolean(state.derived?.rules[this.path] || state.derived?.overrides.includes(this.path));
  }

  // The field as the present data makes it: a union takes the case that is chosen, and a free value its own shape.
  get node() {
    const { kind, cases, by } = this.field;
    if (kind === "free" && Array.isArray(this.value)) return { kind: "list", item: FREE };
    if (kind === "free" && isTable(this.value)) return { kind: "table", fields: [], extra: FREE };
    if (kind !== "union") return this.field;
    const chosen = this.value?.[by] ?? this.completed?.[by];
    if (Object.hasOwn(cases, chosen)) return cases[chosen];
    const [first] = Object.values(cases);
    return { ...first, fields: first.fields.filter((field) => field.key === by) };
  }

  // Whether the value has the shape that the field wants. One that has not is edited as it was written.
  get fits() {
    const { value, node } = this;
    if (value === undefined) return true;
    if (node.kind === "table") return isTable(value) || (!Array.isArray(value) && node.fields.length > 0);
    if (node.kind === "list") return Array.isArray(value);
    if (node.kind === "tuple") return Array.isArray(value) && value.length <= node.items.length;
    return node.kind === "boolean" ? typeof value === "boolean" : typeof value !== "object";
  }

  // A single value in a table's place stands for its first key, as in `material = "steel-40X"`.
  opened(value) {
    const { node } = this;
    if (node.kind !== "table") return value ?? (node.kind === "tuple" ? node.items.map(() => "") : []);
    return isTable(value) ? value : table(value === undefined ? {} : { [node.fields[0].key]: value });
  }

  get contents() {
    return this.opened(this.value);
  }

  // The contents to be changed. A list or a material that is derived as a whole is taken over as a whole.
  get taken() {
    return this.rule && this.completed !== undefined ? this.opened(parsed(JSON.stringify(this.completed))) : this.contents;
  }

  // Undefined leaves the key out, and with it any table that this leaves empty.
  set(value) {
    const { parent, key } = this;
    const contents = parent.taken;
    if (value !== undefined) contents[key] = value;
    else if (this.entry || Array.isArray(contents)) contents[key] = this.blank;
    else delete contents[key];
    parent.store(contents);
  }

  remove() {
    const contents = this.parent.taken;
    if (Array.isArray(contents)) contents.splice(this.key, 1);
    else delete contents[this.key];
    this.parent.store(contents);
  }

  store(contents) {
    if (!this.parent) return void (state.draft.data = contents);
    const values = Object.values(contents);
    const empty = this.node.kind === "tuple" ? values.every((item) => item === "") : !values.length;
    const nameAlone = this.node.library && values.length === 1 && typeof contents.library === "string";
    this.set(empty ? undefined : nameAlone ? contents.library : contents);
  }

  get blank() {
    const { kind, items } = this.field;
    return { table: table(), union: table(), list: [], tuple: items?.map(() => "") }[kind] ?? "";
  }
}

// The places that lead to a key, from its part down.
function placesTo(steps) {
  let place = new Place(setup.form);
  return steps.map((step) => {
    const node = place.fits ? place.node : {};
    const field = node.fields?.find((own) => own.key === step);
    const inner = field ?? node.item ?? node.items?.[step] ?? node.extra ?? {};
    const title = field?.label.split(/[,:]/)[0] ?? (node.item || node.items ? String(Number(step) + 1) : step);
    if (place.fits) place = place.child(inner, step);
    return { place, title };
  });
}

export const placeAt = (steps) => placesTo(steps).at(-1).place;

// The labels that lead to a dotted key, for people.
export function titleOfKey(key) {
  const titles = placesTo(key.split(".")).map(({ title }) => title);
  return titles.filter((title) => title && title !== "NaN").join(" › ");
}

const NUMBER = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i;

// "1,500" may be thousands. Unless it is typed on a Russian page, it is left for the server to refuse.
export const isAmbiguous = (text) => /^[-+]?[1-9]\d{0,2},\d{3}$/.test(text);

function numberIn(text, decimalComma = false) {
  const number = NUMBER.test(text) && (decimalComma || !isAmbiguous(text)) ? Number(text.replace(",", ".")) : NaN;
  return Number.isFinite(number) ? number : null;
}

// What a box shows for a value: a number with the unit that stands after it, or else the whole text and a null unit.
export function shownQuantity(value, { unit: usual, symbol, bare }) {
  if (value === undefined || value === "") return { text: "", unit: usual };
  const [, digits, own] = /^(\S+)(?:\s+((?:1\/(?!\d)|[^\d\s×·*x]).{0,11}))?$/.exec(String(value).trim()) ?? [];
  if (!digits || numberIn(digits) === null || !(own || bare)) return { text: String(value), unit: null };
  return { text: withDecimalMark(digits), unit: !own || own === symbol ? usual : own };
}

// A number alone is in the `unit` that the box shows. Anything else goes to the server as it was typed.
export function typedQuantity(typed, field, unit) {
  const text = typed.trim();
  const number = numberIn(text.replace(/(?<=\d)\s(?=\d{3}(?!\d))/g, ""), isRussian());
  if (number === null) return { value: text || undefined, alone: !text };
  return { value: field.bare && unit === field.unit ? number : `${number} ${unit}`, alone: true };
}

export const unitSymbol = (unit, field) =>
  unit === field.unit ? field.symbol : unit.replace(/[A-Za-z]+/g, (word) => (Object.hasOwn(setup.units, word) ? setup.units[word] : word));

// The text with its number moved by `steps` in its last digit.
export function stepped(text, steps) {
  return text.replace(/^\s*-?\d+(?:([.,])(\d+))?(?![\d.,eE]| \d)/, (digits, mark = ".", decimals = "") => {
    const number = Number(digits.replace(",", ".")) + steps * 10 ** -decimals.length;
    return number.toFixed(decimals.length).replace(/^-(?=[0.]+$)/, "").replace(".", mark);
  });
}
