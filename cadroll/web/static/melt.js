// Fits a melt's constants to a laboratory's readings, and puts them into the design.

import { bullets, button, byId, closeDialog, html, refill, reportBlocks, showDialog, withDecimalMark, words } from "./dom.js";
import { chart } from "./figures.js";
import { ask, edit, isTable, parsed, problemText, state, table } from "./state.js";
import { typedQuantity } from "./values.js";

const TYPING = 250; // ms of quiet before a fit
// Each with its label, and the unit of a number alone.
const options = () => ({
  temperature: [words.fitTemperature, "degC"],
  density: [words.fitDensity, "kg/m^3"],
  diameter: [words.fitDiameter, "mm"],
  piston_diameter: [words.fitPiston, "mm"],
  stroke: [words.fitStroke, "mm"],
  end_correction: [words.fitEnds, ""],
  sheet: [words.worksheet, null],
});
// Made-up figures, to show each table's shape.
const examples = () => ({
  curve: [words.curveExample, words.curveHeadings, [[10, 7800], [30, 3700], [100, 1600], [300, 730]]],
  index: [words.indexExample, words.indexHeadings, [[5, 2.1], [10, 9.5], [21.6, 55]]],
  piston: [words.pistonExample, words.pistonHeadings, [[10, 1, 0.1, 62], [10, 1, 0.3, 88], [10, 1, 1, 127], [30, 1, 0.1, 160], [30, 1, 0.3, 224], [30, 1, 1, 322]]],
});
// These set K in another way, so they give way to the fit.
const SCALES = ["mooney", "melt_flow_index", "test_load", "test_temperature"];

// A chosen file stands in place of the text, until that is edited.
const given = { text: "", file: null, options: {} };
let timer, asking;

function use(fitted) {
  const { data } = state.draft;
  const old = isTable(data.melt) ? data.melt : { ...(data.melt && { library: data.melt }) };
  const kept = Object.entries(old).filter(([key]) => !SCALES.includes(key));
  closeDialog();
  state.tab = "melt";
  edit(() => (data.melt = table({ ...Object.fromEntries(kept), ...parsed(JSON.stringify(fitted)) })));
}

function outcome(answer, width) {
  if (answer.problems) return bullets(answer.problems.map(problemText), { id: "fit-faults", role: "alert" });
  const lack = !state.draft ? words.useNoDesign : !answer.melt.reference_temperature && words.useNeeds;
  return [
    chart(answer.figure.panels[0], width, 210),
    bullets(answer.cautions, { class: "cautions" }),
    html(
      "p",
      { class: "actions" },
      button(words.useMelt, () => use(answer.melt), { id: "use-melt", class: "primary", disabled: Boolean(lack) }),
      html("span", { class: "help" }, lack || words.useHelp),
    ),
    reportBlocks(answer.tables),
    bullets(answer.assumptions, { class: "help" }),
  ];
}

async function fit() {
  const pane = byId("fit-result");
  if (!pane) return;
  if (!given.file && !given.text.trim()) return refill(pane, html("p", { class: "notice" }, words.fitWaiting));
  const body = new FormData();
  body.set("table", given.file ?? new File([given.text], "readings"));
  for (const [name, typed] of Object.entries(given.options)) {
    const unit = options()[name][1];
    body.set(name, unit === null ? typed : (typedQuantity(typed, { unit, bare: !unit }, unit).value ?? ""));
  }
  const own = (asking = new AbortController());
  const answer = await ask("fit-melt", body, own.signal);
  if (!own.signal.aborted) refill(pane, outcome(answer, pane.clientWidth - 10));
}

// The fit on show is of the input before, so it can no longer be used.
function changed(wait = TYPING) {
  asking?.abort();
  clearTimeout(timer);
  byId("use-melt")?.setAttribute("disabled", "");
  byId("fit-file").textContent = given.file?.name ?? "";
  timer = setTimeout(fit, wait);
}

function take(text, file = null) {
  Object.assign(given, { text, file });
  byId("fit-readings").value = text;
  changed(0);
}

function example([kind, [title, headings, figures]]) {
  const rows = figures.map((row) => row.map(withDecimalMark).join("; "));
  const show = () => take([headings, ...rows].join("\n"));
  return button(title, show, { id: `example-${kind}`, class: "link" });
}

function option([name, [label]]) {
  function oninput({ target }) {
    given.options[name] = target.value;
    changed();
  }
  const id = `fit-${name}`;
  return [html("label", { for: id }, label), html("input", { id, value: given.options[name], autocomplete: "off", oninput })];
}

export function showMeltFit() {
  function oninput({ target }) {
    Object.assign(given, { text: target.value, file: null });
    changed();
  }
  function onchange({ target }) {
    if (target.files.length) take("", target.files[0]);
    target.value = "";
  }
  // Anywhere else on the page, a dropped file is a design.
  function ondrop(event) {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    take("", event.dataTransfer.files[0]);
  }
  const file = html("input", { id: "readings-file", type: "file", accept: ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods", hidden: true, onchange });
  const inputs = html(
    "div",
    {},
    html("p", { class: "help" }, words.readingsHelp, " ", Object.entries(examples()).map((item, index) => [index > 0 && ", ", example(item)])),
    html("textarea", { id: "fit-readings", "aria-label": words.readings, spellcheck: "false", wrap: "off", oninput }, given.text),
    html("p", { class: "actions" }, button(words.chooseReadings, () => file.click()), html("b", { id: "fit-file" }), file),
    html("h3", {}, words.fitOptions),
    html("div", { class: "options" }, Object.entries(options()).map(option)),
  );
  showDialog(words.fitTitle, html("div", { id: "melt-fit", ondrop }, inputs, html("div", { id: "fit-result", class: "part" })));
  byId("fit-readings").focus();
  changed(0);
}
