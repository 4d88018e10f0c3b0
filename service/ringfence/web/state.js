// The controls, and their values as a scenario and as an address.

const percent = { unit: "%", max: 100, step: 1, scale: 100 };
const days = { unit: "days", max: 14, limit: 365, step: 0.25 };

// `max` ends the slider; `limit` is the most that can be typed.
export const FIELDS = [
  { id: "disease", group: "disease", label: "Start from", path: "disease.preset", options: {} },
  { id: "r0", group: "disease", label: "R with no control", path: "disease.r0", max: 18, limit: 100, step: 0.01 },
  { id: "asymptomatic", group: "disease", label: "Cases without symptoms", path: "disease.asymptomatic_fraction", ...percent },
  { id: "tested", group: "testing", label: "Symptomatic cases diagnosed", path: "testing.coverage", value: 70, ...percent },
  { id: "testing_delay", group: "testing", label: "From onset to isolation", path: "testing.delay", value: 2, ...days },
  { id: "isolation", group: "testing", label: "Spread that isolation stops", path: "isolation_effectiveness", value: 100, ...percent },
  { id: "traced", group: "tracing", label: "Contacts reached", path: "tracing.coverage", value: 70, ...percent },
  { id: "tracing_delay", group: "tracing", label: "Time to reach a contact", path: "tracing.delay", value: 1, ...days },
  { id: "direction", group: "tracing", label: "Who is traced", path: "tracing.direction", value: "both",
    options: { forward: "People the case infected", backward: "The case's source", both: "The source and those infected" } },
  { id: "mode", group: "tracing", label: "How far", path: "tracing.mode", value: "one_step",
    options: { one_step: "Contacts of diagnosed cases", recursive: "Contacts of contacts too" } },
  { id: "action", group: "tracing", label: "What contacts do", path: "tracing.action", value: "quarantine",
    options: { quarantine: "Quarantine at once", monitor: "Isolate when symptoms start" } },
];
const DEFAULT_DISEASE = "sars";

export function diseaseValues(preset) {
  const { r0, asymptomatic_fraction: share } = preset.disease;
  return { disease: preset.name, r0, asymptomatic: Math.round(1000 * (share ?? 0)) / 10 };
}

export function scenario(values) {
  const result = { model: "general" };
  for (const { id, path, options, scale = 1 } of FIELDS) {
    const steps = path.split(".");
    const leaf = steps.pop();
    const node = steps.reduce((parent, step) => (parent[step] ??= {}), result);
    node[leaf] = options ? values[id] : values[id] / scale;
  }
  return result;
}

// What is wrong with a field's value, in the units that the page shows.
export function complaint({ options, max, limit = max }, value) {
  if (options) return Object.hasOwn(options, value) ? "" : "Choose one of these.";
  return value >= 0 && value <= limit ? "" : `Enter a number from 0 to ${limit}.`;
}

function read(query, prefix, presets) {
  const name = query.get(`${prefix}disease`) ?? DEFAULT_DISEASE;
  const values = diseaseValues(presets.find((preset) => preset.name === name) ?? presets[0]);
  for (const { id, options, value } of FIELDS) {
    const text = query.get(prefix + id);
    values[id] = text === null ? (values[id] ?? value) : options ? text : Number(text || NaN);
  }
  return values;
}

export function fromAddress(presets) {
  const query = new URLSearchParams(location.hash.slice(1));
  const pinned = query.has("pin.disease") ? read(query, "pin.", presets) : null;
  const sound = pinned && !FIELDS.some((field) => complaint(field, pinned[field.id]));
  return { values: read(query, "", presets), pinned: sound ? pinned : null };
}

export function toAddress({ values, pinned }) {
  const pins = Object.entries(pinned ?? {}).map(([id, value]) => [`pin.${id}`, value]);
  history.replaceState(null, "", `#${new URLSearchParams([...Object.entries(values), ...pins])}`);
}
