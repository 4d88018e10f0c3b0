// Keeps the answer, the map and the address in step with the controls.

import { asCurl, call, runJob, setKey } from "./api.js";
import { drawBars, drawMap, drawWeeks } from "./charts.js";
import { build, byId, element, fill, showErrors } from "./controls.js";
import { FIELDS, complaint, diseaseValues, fromAddress, scenario, toAddress } from "./state.js";
import * as words from "./words.js";

let presets, state, timer, updating, simulating;
const remembered = new Map();

// Equal requests have equal answers, so the map and the pinned programme are fetched once.
async function ask(path, body, signal) {
  const name = path + JSON.stringify(body);
  if (remembered.size > 500) remembered.clear();
  if (!remembered.has(name)) remembered.set(name, await call(path, { body, signal }));
  return remembered.get(name);
}

const list = (id, lines) => byId(id).replaceChildren(...lines.map((line) => element("li", {}, line)));

function headline(text, className = "") {
  for (const id of ["verdict", "glance"]) Object.assign(byId(id), { textContent: text, className });
}

function withhold(text) {
  headline(text);
  byId("advice").textContent = "";
  document.body.classList.add("outdated");
}

function showKeyForm(shown) {
  byId("key-form").hidden = !shown;
  byId("show-key").ariaExpanded = String(shown);
  if (shown) byId("key").focus();
}

function report(error) {
  if (error.name === "AbortError") return;
  if (error.status === 401) {
    byId("key-error").textContent = "This server needs a valid API key.";
    showKeyForm(true);
    return withhold("Enter an API key to begin");
  }
  const beside = ({ path }) => error.errors?.find(({ pointer }) => pointer.replaceAll("/", ".").includes(path))?.detail ?? "";
  if (!presets || !showErrors(beside)) byId("problem").textContent = error.message;
  withhold("No answer for these settings");
}

function showSources({ citations, missing }) {
  const named = (figure) => figure[0].toUpperCase() + figure.slice(1).replaceAll("_", " ");
  list("sources", [
    ...citations.map(({ figure, basis, source, note }) => `${named(figure)}, ${basis}: ${source}${note ? ` (${note})` : ""}`),
    ...missing.map((figure) => `${named(figure)}: no published figure was found, so none is assumed`),
    "Delays are the same for everyone, tracing has no limit on capacity, and nobody is immune.",
  ]);
}

async function updateMap({ values, pinned }, signal) {
  const longest = Math.max(8, 8 * Math.ceil(Math.max(values.tracing_delay, pinned?.tracing_delay ?? 0) / 8));
  const delays = [0, 1, 2, 3, 4, 5, 6, 7, 8].map((step) => (step * longest) / 8);
  const coverages = [0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100];
  const { columns } = await ask("sweep", {
    scenario: scenario({ ...values, traced: 0, tracing_delay: 0 }),
    axes: [{ parameter: "tracing.delay", values: delays }, { parameter: "tracing.coverage", values: coverages.map((c) => c / 100) }],
  }, signal);
  signal.throwIfAborted();
  const r = delays.map((_, row) => columns.r_effective.slice(row * coverages.length, (row + 1) * coverages.length));
  const points = [{ name: "This programme", values, symbol: "circle" }];
  // A pin that differs in anything else does not belong on this map.
  const comparable = pinned && FIELDS.every(({ id }) => ["traced", "tracing_delay"].includes(id) || pinned[id] === values[id]);
  if (comparable) points.unshift({ name: "Pinned", values: pinned, symbol: "diamond" });
  await drawMap(byId("map"), { coverages, delays, r }, points, (traced, delay) => change({ traced, tracing_delay: delay }));
}

async function update(signal) {
  const { values, pinned } = state;
  byId("problem").textContent = "";
  if (showErrors((field) => complaint(field, values[field.id]))) return withhold("Check the marked field");
  const [result, before] = await Promise.all([values, pinned].map((v) => v && ask("general/evaluate", scenario(v), signal)));
  signal.throwIfAborted();
  document.body.classList.remove("outdated");
  headline(words.verdict(result), result.r_effective < 1 ? "controlled" : "uncontrolled");
  drawBars(byId("bars"), result, before);
  showSources(presets.find(({ name }) => name === values.disease));
  list("warnings", result.warnings.filter(({ code }) => ["accuracy_not_reached", "preset_caveat"].includes(code)).map(({ message }) => message));
  byId("pinned-note").textContent = pinned ? words.difference(values, pinned) : "";
  byId("pinned-note").hidden = byId("unpin").hidden = !pinned;
  byId("advice").textContent = "";

  // The rest costs more, so it waits until the slider rests.
  await new Promise((rested) => setTimeout(rested, 150));
  signal.throwIfAborted();
  toAddress(state);
  const threshold = (parameter, upper) => ask("threshold", { scenario: scenario(values), parameter, lower: 0, upper }, signal);
  const advice = await words.advice(result, threshold);
  signal.throwIfAborted();
  byId("advice").textContent = advice;
  await updateMap(state, signal);
}

function refresh() {
  fill(state.values);
  byId("answer").ariaBusy = "true";
  byId("curl").hidden = true;
  byId("copied").textContent = "";
  timer ??= setTimeout(() => {
    timer = null;
    updating?.abort();
    const { signal } = (updating = new AbortController());
    update(signal).catch(report).finally(() => {
      if (!signal.aborted && !timer) byId("answer").ariaBusy = "false";
    });
  }, 60);
}

function forgetOutbreaks() {
  simulating?.abort();
  byId("extinction").textContent = "";
  byId("weeks").hidden = true;
}

function change(changes) {
  const preset = presets.find(({ name }) => name === changes.disease);
  state = { ...state, values: { ...state.values, ...changes, ...(preset && diseaseValues(preset)) } };
  forgetOutbreaks();
  refresh();
}

function pin(pinned) {
  state = { ...state, pinned };
  refresh();
}

async function simulate(event) {
  event.preventDefault();
  if (simulating || !state || document.body.classList.contains("outdated")) return;
  const valid = byId("initial").checkValidity() && byId("initial").value;
  byId("initial-error").textContent = valid ? "" : "Enter a whole number from 1 to 1000.";
  if (!valid) return;
  const running = (on) => {
    simulating = on ? new AbortController() : null;
    byId("progress").hidden = byId("cancel").hidden = !on;
    byId("simulate").ariaDisabled = String(on);
  };
  const request = { scenario: scenario(state.values), initial_cases: byId("initial").valueAsNumber, max_cases: 5000, max_days: 364, runs: 5000, seed: 1 };
  running(true);
  try {
    const result = await runJob("general/outbreak", request, (done) => (byId("progress").value = done), simulating.signal);
    const { headline: chance, detail } = words.extinction(result, request);
    byId("extinction").replaceChildren(element("strong", {}, chance), detail);
    await drawWeeks(byId("weeks"), result.weekly_cases);
  } catch (error) {
    if (error.name !== "AbortError") byId("initial-error").textContent = error.message;
  } finally {
    running(false);
  }
}

async function copy() {
  // Shown as well, since browsers give the clipboard only to secure pages.
  Object.assign(byId("curl"), { textContent: asCurl("general/evaluate", scenario(state.values)), hidden: false });
  const copied = await navigator.clipboard?.writeText(byId("curl").textContent).then(() => true, () => false);
  byId("copied").textContent = copied ? "Copied." : "Select the command to copy it.";
}

async function start() {
  const { diseases } = await call("diseases");
  if (!presets) {
    presets = diseases;
    for (const { name, title } of presets) FIELDS[0].options[name] = title;
    build(change);
    byId("pin").onclick = () => document.body.classList.contains("outdated") || pin(state.values);
    byId("unpin").onclick = () => (pin(null), byId("pin").focus());
    byId("copy").onclick = copy;
  }
  byId("key-error").textContent = "";
  showKeyForm(false);
  state = fromAddress(presets);
  forgetOutbreaks();
  refresh();
}

byId("controls").onsubmit = (event) => event.preventDefault();
byId("outbreak").onsubmit = simulate;
byId("cancel").onclick = () => (simulating?.abort(), byId("simulate").focus());
byId("show-key").onclick = () => showKeyForm(byId("key-form").hidden);
byId("key-form").onsubmit = (event) => {
  event.preventDefault();
  setKey(byId("key").value);
  start().catch(report);
};
window.onhashchange = () => start().catch(report);
start().catch(report);
