// A line list: dropped on the page, its columns confirmed, and the fit drawn over its data.

import { call, compute } from "./api.js";
import { COLOURS, axis, draw, offerDownloads } from "./charts.js";
import { byId, choices, element, fillTable, list } from "./dom.js";
import { roleControls, withChoice } from "./reading.js";
import { presets } from "./state.js";
import { amount, count } from "./words.js";

const ESTIMATES = {
  r_now: "R today", r_start: "R at the start", r0: "R with no control", dispersion: "Superspreading, k",
  "incubation_period.mean": "Incubation period, days", "serial_interval.mean": "Serial interval, days",
  presymptomatic_fraction: "Transmission before onset, %", "testing.coverage": "Cases diagnosed, %",
  "testing.delay.mean": "From onset to isolation, days", "tracing.coverage": "Contacts reached, %",
  isolation_effectiveness: "Spread that isolation stops, %",
};
const HISTOGRAMS = {
  incubation_period: "Days from exposure to onset", isolation_delay: "Days from onset to isolation",
  serial_interval: "Serial interval, days", offspring: "People infected by one case",
};
const NOTES = {
  used: "The page now uses these figures. The blue lines should follow the bars.",
  partial: "These data do not give a whole disease, so the page has not changed. Choose a preset for the rest, or add columns.",
  undecided: "There are too few recent cases for a verdict, so the page has not changed. If the outbreak is over, say so above.",
};
// The service takes 64 MiB, and base64 adds a third.
const MOST_BYTES = 47 * 2 ** 20;
let file, fitting, named, reading;

const base64 = (blob) => new Promise((done, failed) => {
  const reader = Object.assign(new FileReader(), { onload: () => done(reader.result.split(",")[1]), onerror: () => failed(reader.error) });
  reader.readAsDataURL(blob);
});

// All that bears on how the file is read.
function readingOptions() {
  const body = { cases_file: file, ...named };
  if (byId("as-of").value.trim()) body.as_of = byId("as-of").value.trim();
  if (byId("date-order").value) body.date_order = byId("date-order").value;
  if (byId("delimiter").value) body.delimiter = byId("delimiter").value;
  if (byId("links-sheet").value) body.links_sheet = "";
  return body;
}

async function showReading() {
  const asked = (reading = readingOptions());
  const { tables, warnings } = await call("fit/columns", { body: asked });
  if (reading !== asked) return;
  const focused = document.activeElement.id;
  byId("roles").replaceChildren(...roleControls(tables));
  byId(focused)?.focus();
  const notes = tables.flatMap((table) => table.notes);
  list("reading-notes", [...warnings.map(({ message }) => message), ...notes]);
}

async function reread({ target }) {
  if (target.dataset.role) named = withChoice(named, target);
  if (target.id === "delimiter") named = {};
  if (target.id === "links-sheet") delete named.links_columns;
  await showReading().catch((error) => list("reading-notes", [error.message]));
}

async function open(blob, name) {
  fitting?.abort();
  byId("confirm").hidden = byId("fit-card").hidden = true;
  byId("fit-error").textContent = "";
  try {
    if (blob.size > MOST_BYTES) throw new Error("The file is too large. Keep only the columns that are needed, and try again.");
    file = await base64(blob);
    named = {};
    byId("confirm").reset();
    await showReading();
    byId("file-name").textContent = `Check the columns of ${name}.`;
    byId("confirm").hidden = false;
  } catch (error) {
    byId("fit-error").textContent = error.message;
  }
}

function request() {
  const body = { ...readingOptions(), seed: 1, missing_isolation: byId("missing-isolation").value };
  // Left out, these get a warning where the data cast doubt on their defaults.
  if (byId("over").value) body.outbreak_over = true;
  if (byId("linked").value) body.linked_fraction = byId("linked").valueAsNumber / 100;
  if (byId("listed").value) body.listed_fraction = byId("listed").valueAsNumber / 100;
  if (byId("fallback").value) body.disease = { preset: byId("fallback").value };
  return body;
}

function showEstimates({ estimates }) {
  const rows = Object.entries(ESTIMATES).filter(([name]) => estimates[name]).map(([name, label]) => {
    const { estimate, lower, upper, rows: used, under_control: biased } = estimates[name];
    const scale = label.endsWith("%") ? 100 : 1;
    return [label + (biased ? " (under control)" : ""), scale * estimate, scale * lower, scale * upper, used];
  });
  fillTable("estimates", ["", "Estimate", "95% interval", "Rows"], rows.map(([label, best, lower, upper, used]) => [label, amount(best), `${amount(lower)} to ${amount(upper)}`, amount(used)]));
  offerDownloads("estimates", { title: "Estimates", rows: [["figure", "estimate", "lower", "upper", "rows"], ...rows] });
}

// Makes room for it, and gives the function that draws it.
function placeHistogram({ name, values, observed, fitted, without_control: free }) {
  byId("histograms").append(element("figure", {},
    element("div", { id: `${name}-fit`, className: "chart small", role: "img", ariaLabel: `${HISTOGRAMS[name]}: observed and fitted` }),
    element("p", { id: `${name}-fit-downloads`, className: "downloads" })));
  const line = (label, y, more) => ({ name: label, x: values, y, mode: "lines", hoverinfo: "skip", line: { width: 2, ...more } });
  return () => draw(`${name}-fit`, {
    title: HISTOGRAMS[name],
    traces: [
      { name: "Data", type: "bar", x: values, y: observed, marker: { color: COLOURS.grey } },
      line("Fit", fitted, { color: COLOURS.blue }),
      ...(free ? [line("No control", free, { color: COLOURS.orange, dash: "dot" })] : []),
    ],
    layout: { xaxis: axis(HISTOGRAMS[name], { showgrid: false }), yaxis: axis("Cases"), bargap: 0.1 },
    rows: [["value", "observed", "fitted"], ...values.map((value, i) => [value, observed[i], fitted[i]])],
  });
}

function notes({ warnings, not_fitted: missing, readings }) {
  const reasons = Map.groupBy(missing, ({ reason }) => reason);
  return [
    ...warnings.filter(({ code }) => code !== "rows_left_out").map(({ message }) => message),
    ...[...reasons].map(([reason, entries]) => `Not fitted: ${entries.map(({ figure }) => figure.replaceAll(/[._]/g, " ")).join(", ")}, since ${reason}.`),
    ...readings.flatMap((reading) => reading.rows_left_out.map(({ reason, count: n, rows }) =>
      `${count(n, "row")} of the ${reading.table} (${rows.slice(0, 5).join(", ")}${n > 5 ? ", …" : ""}): ${reason}.`)),
  ];
}

// What the rest of the page keeps. Six digits are plenty, and keep the address short.
function kept({ scenario: { disease, testing, tracing, isolation_effectiveness: isolation }, draws, observed, warnings, assumptions }) {
  const short = (_, value) => (typeof value === "number" ? Number(value.toPrecision(6)) : (value ?? undefined));
  const doubts = warnings.filter(({ code }) => !["rows_left_out", "isolation_missing"].includes(code)).map(({ code }) => code);
  const borrowed = assumptions.filter(({ reason }) => reason.includes("preset")).map(({ figure }) => figure.split(".")[1]);
  const figures = { disease, testing, isolation, traced: tracing.coverage, cases: observed.cases, doubts, borrowed, preset: byId("fallback").value || undefined };
  return { ...JSON.parse(JSON.stringify(figures, short)), draws };
}

async function fit(onFitted) {
  fitting?.abort();
  const { signal } = (fitting = new AbortController());
  byId("fit-error").textContent = "";
  byId("fit").textContent = "Fitting…";
  try {
    const result = await compute("fit", request(), signal);
    byId("fit-card").hidden = false;
    byId("fit-title").textContent = `The fit to your ${count(result.observed.cases, "case")}`;
    // The page would pass a verdict that the fit has declined to.
    const undecided = result.warnings.some(({ code }) => code === "few_recent_cases");
    byId("fit-note").textContent = NOTES[undecided ? "undecided" : result.scenario ? "used" : "partial"];
    showEstimates(result);
    list("fit-warnings", notes(result));
    byId("histograms").replaceChildren();
    // All are placed before any is drawn, so that each has its final width.
    for (const drawing of result.histograms.map(placeHistogram)) await drawing();
    if (result.scenario && !undecided) onFitted(kept(result));
  } catch (error) {
    if (error.name !== "AbortError") byId("fit-error").textContent = error.message;
  } finally {
    if (!signal.aborted || fitting.signal === signal) byId("fit").textContent = "Fit";
  }
}

export function buildLineList(onFitted) {
  byId("fallback").append(...choices(Object.fromEntries([...presets].map(([name, { title }]) => [name, title]))));
  const first = ([chosen]) => chosen && open(chosen, chosen.name);
  byId("file").onchange = ({ target }) => (first(target.files), (target.value = ""));
  byId("example").onclick = async () => open(await (await fetch("static/example-cases.csv")).blob(), "the example");
  byId("confirm").onchange = reread;
  byId("fit").onclick = () => fit(onFitted);
  // Anywhere on the page, since a file dropped beside the mark would otherwise replace the page.
  document.ondragover = (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    byId("drop").classList.add("over");
  };
  document.ondragleave = () => byId("drop").classList.remove("over");
  document.ondrop = (event) => {
    byId("drop").classList.remove("over");
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    byId("drop").scrollIntoView({ block: "center" });
    first(event.dataTransfer.files);
  };
}
