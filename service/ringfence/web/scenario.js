// The controls' values as the requests that the service takes.

import { FIELD } from "./fields.js";
import { diseaseValues } from "./state.js";

// A test stays positive until this many days after onset.
export const LAST_POSITIVE = 10;
const gamma = (mean, sd) => ({ family: "gamma", mean, sd });
export const susceptible = (values) => (100 - values.immune) / 100;
// A control's value in the service's units.
export const sent = (id, value, values) => (id === "r0" ? value * susceptible(values) : value / (FIELD[id].scale ?? 1));

export function disease(values, fitted) {
  const figures = { r0: sent("r0", values.r0, values), asymptomatic_fraction: values.asymptomatic / 100, dispersion: values.dispersion };
  if (values.disease === "fitted") return { ...fitted.disease, ...figures };
  if (values.disease !== "own") return { preset: values.disease, ...figures };
  return {
    ...figures,
    incubation_period: gamma(values.incubation, values.incubation_sd),
    serial_interval: gamma(values.serial, values.serial_sd),
    presymptomatic_fraction: values.presymptomatic / 100,
  };
}

// A fitted delay keeps its shape as its mean is moved. Any other is the same for everyone.
function testingDelay(values, fitted) {
  const { family, mean, sd } = values.disease === "fitted" ? fitted.testing.delay : {};
  return sd && values.testing_delay ? { family, mean: values.testing_delay, cv: sd / mean } : { family: "fixed", mean: values.testing_delay };
}

function followUp({ follow_up: days, adherence, tests, sensitivity, detects }) {
  if (tests === "none") return days === null && adherence === 100 ? undefined : { days, adherence: adherence / 100 };
  const test = { days: [-detects - 1, -detects, LAST_POSITIVE], sensitivity: [0, sensitivity / 100, sensitivity / 100] };
  const schedule = tests === "release"
    ? { test_days: [days - 1], test: { ...test, result_delay: 1 } }
    : { test_days: [...Array(Math.ceil(days)).keys()], test, clock: "notification" };
  return { days, adherence: adherence / 100, ...schedule };
}

export function scenario(values, fitted) {
  const { direction, mode, action } = values;
  return {
    model: "general",
    disease: disease(values, fitted),
    testing: { coverage: values.tested / 100, delay: testingDelay(values, fitted) },
    tracing: {
      coverage: values.traced / 100, delay: { family: "fixed", mean: values.tracing_delay }, direction, mode, action,
      lookback: values.lookback ?? undefined, follow_up: followUp(values), app: values.app ? { uptake: values.app / 100 } : undefined,
    },
    isolation_effectiveness: values.isolation / 100,
    self_isolation: values.self_isolation ? { coverage: values.self_isolation / 100 } : undefined,
  };
}

// With contacts to count, and with prices in hours of staff time. It takes longer to solve.
export function withWork(values, fitted) {
  const plain = scenario(values, fitted);
  // Where nobody is traced, nobody is interviewed for their contacts either.
  const interviews = values.traced || values.app ? values.case_hours : 0;
  return {
    ...plain,
    tracing: { ...plain.tracing, contacts_per_day: values.new_contacts, regular_contacts: values.regular_contacts },
    prices: { index_case: interviews, contact: values.contact_hours },
  };
}

// The least that a control can be given along its path. A delay with a spread cannot have a mean of 0.
export const least = (id, values, fitted) => (id === "testing_delay" && testingDelay(values, fitted).cv ? 0.01 : 0);

export function fittedValues(fitted) {
  return {
    ...diseaseValues("fitted", fitted),
    tested: Math.round(1000 * fitted.testing.coverage) / 10,
    testing_delay: Number(fitted.testing.delay.mean.toPrecision(3)),
    traced: Math.round(1000 * fitted.traced) / 10,
    isolation: Math.round(1000 * (fitted.isolation ?? 1)) / 10,
  };
}

// A fit's draws, without those for any figure that has since been set by hand. Null if none are left.
export function draws(values, fitted) {
  if (values.disease !== "fitted" || !fitted.draws) return null;
  const byHand = Object.entries(fittedValues(fitted)).filter(([id, value]) => values[id] !== value);
  const settled = byHand.map(([id]) => FIELD[id].path.replace(/\.mean$/, ""));
  const kept = Object.entries(fitted.draws)
    .filter(([path]) => !settled.some((start) => path.startsWith(start)))
    .map(([path, column]) => [path, path === "disease.r0" ? column.map((r0) => sent("r0", r0, values)) : column]);
  return kept.length ? Object.fromEntries(kept) : null;
}
