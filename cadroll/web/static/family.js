// Runs a table of variants over the present design.

import { button, download, filled, html, isRussian, showAlert, words } from "./dom.js";
import { downloads, lack } from "./outputs.js";
import { address, runs, startRun } from "./runs.js";
import { isTable, problemText, remember, setup, state } from "./state.js";
import { isAmbiguous, Place, shownQuantity } from "./values.js";
import { banner } from "./verdict.js";

// These hold the summary, which is always written.
const SUMMARY_FORMATS = ["csv", "xlsx"];

let worksheet = "";

async function run(table) {
  const body = new FormData();
  body.set("design", new Blob([JSON.stringify(state.draft)]));
  body.set("formats", [...SUMMARY_FORMATS, ...state.familyFormats].join());
  body.set("worksheet", worksheet);
  if (table) body.set("table", table);
  showAlert(...(await startRun("family", body)).map(problemText));
}

// A heading and a cell for each number that the design gives.
function columns(place) {
  const { node, value } = place;
  if (value === undefined || !place.fits) return [];
  if (node.kind === "table") return isTable(value) ? node.fields.flatMap((field) => columns(place.child(field))) : [];
  if (node.kind !== "quantity" || place.key === "format") return [];
  const { text, unit } = shownQuantity(value, node);
  // With a fourth decimal, the comma cannot be taken for a mark of thousands.
  return [[unit ? `${place.path} [${unit}]` : place.path, isAmbiguous(text) ? `${text}0` : text]];
}

// As Excel reads it in the page's language.
function downloadSample() {
  const pairs = [["name", "1"], ...columns(new Place(setup.form))];
  const quoted = (cell) => (/[";,\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  const lines = [0, 1].map((row) => pairs.map((pair) => quoted(pair[row])).join(isRussian() ? ";" : ","));
  download(`${state.draft.name}-family.csv`, `\ufeff${lines.join("\r\n")}\r\n`);
}

function formatBox(name) {
  function onchange({ target }) {
    state.familyFormats = [...state.familyFormats.filter((own) => own !== name), ...(target.checked ? [name] : [])];
    remember();
  }
  const checked = state.familyFormats.includes(name);
  return html("label", {}, html("input", { type: "checkbox", id: `format-${name}`, checked, onchange }), name.toUpperCase());
}

function starter() {
  function onchange({ target }) {
    if (target.files.length) run(target.files[0]).then(() => (target.value = ""));
  }
  const file = html("input", { id: "table-file", type: "file", accept: ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods", hidden: true, onchange });
  const sheet = html("input", { id: "worksheet", value: worksheet, oninput: ({ target }) => void (worksheet = target.value) });
  const formats = setup.formats.filter((name) => !SUMMARY_FORMATS.includes(name));
  return html(
    "div",
    { class: "starter" },
    html("p", {}, words.familyHelp),
    html("p", {}, button(words.sample, downloadSample, { id: "sample", class: "link" }), ". ", html("span", { class: "help" }, words.sampleHelp)),
    html("p", { class: "actions", role: "group", "aria-label": words.formats }, `${words.formats}:`, formats.map(formatBox)),
    html("p", { class: "help" }, words.formatsHelp),
    html(
      "p",
      { class: "actions" },
      button(words.upload, () => file.click(), { id: "upload", class: "primary" }),
      "family" in state.draft.data && button(words.runGrid, () => run(null), { id: "run-grid" }),
      html("label", { class: "help" }, words.worksheet, sheet),
      file,
    ),
  );
}

function rowTable({ rows }, own) {
  const statuses = { ok: words.ok, failed: words.failed, invalid: words.invalid };
  const figures = (tag, cells) => cells.map((cell) => html(tag, { class: "figure" }, cell));
  const header = [
    [words.name, words.status].map((text) => html("th", {}, text)),
    figures("th", [words.massBefore, words.massAfter, words.saving]),
    html("th", {}, words.remark),
  ];
  const lines = rows.map((row) => {
    const report = `${row.folder}/report.html`;
    const link = report in own.content.files.sizes && html("a", { href: address(own, "files", report), target: "_blank" }, row.name);
    const warnings = row.warnings && html("details", {}, html("summary", {}, words.cautions), row.warnings);
    const status = html("td", { class: `status ${row.status}` }, statuses[row.status]);
    return html("tr", {}, html("td", {}, link || row.name), status, figures("td", row.figures), html("td", {}, row.remark, warnings));
  });
  return html("div", { class: "report" }, html("table", { id: "rows" }, html("thead", {}, html("tr", {}, header)), html("tbody", {}, lines)));
}

function outcome(own) {
  const { rows } = own.content;
  const cut = rows.count > rows.rows.length && filled(words.firstRows, { shown: rows.rows.length, count: rows.count });
  return [
    banner(rows.passed ? "passed" : "failed", html("p", {}, rows.counts)),
    downloads(own, "index.html", words.overview),
    cut && html("p", { class: "help" }, cut),
    rowTable(rows, own),
  ];
}

export const familyPage = () => [starter(), runs.family && (lack("family", "rows", null) ?? outcome(runs.family))];
