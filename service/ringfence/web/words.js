// Results as plain sentences.

import { FIELDS } from "./state.js";

// Never rounds a value onto the wrong side of 1.
export const formatR = (r) => (r > 0.995 && r < 1 ? Math.min(r, 0.999).toFixed(3) : r.toFixed(2));
const whole = (count) => Math.round(count).toLocaleString("en");
const percent = (share) => `${Number((100 * share).toFixed(share > 0.99 || share < 0.01 ? 2 : 0))}%`;

export function verdict({ r_effective: r }) {
  return r < 1 ? `Under control: R falls to\u00a0${formatR(r)}` : `Not under control: R stays at\u00a0${formatR(r)}`;
}

// Thresholds are rounded towards the side that keeps control.
const atLeast = ({ value }) => `${Math.ceil(100 * value - 1e-6)}%`;
const atMost = ({ value }) => `${Math.floor(10 * value + 1e-6) / 10} days`;

// `threshold(path, upper)` finds where R crosses 1 as that one parameter moves.
export async function advice(result, threshold) {
  if (result.r0 < 1) return "Outbreaks die out even with no control.";
  if (result.r_isolation < 1) return "Testing and isolation are enough alone; tracing adds a margin of safety.";
  const found = ({ status }) => status === "found";
  const levers = (name) => Promise.all([threshold(`${name}.coverage`, 1), threshold(`${name}.delay`, 30)]);
  const options = (...phrases) => phrases.filter(Boolean).join(", or ");

  const [coverage, delay] = await levers("tracing");
  if (result.r_effective < 1) {
    const limits = options(
      found(coverage) && `reaching as few as ${atLeast(coverage)} of contacts`,
      found(delay) && `taking up to ${atMost(delay)} to reach them`,
    );
    return `Isolation alone is not enough: tracing makes the difference.${limits && ` Control would survive ${limits}.`}`;
  }
  const growth = result.doubling_time ? `Cases double every ${Number(result.doubling_time.toPrecision(2))} days. ` : "";
  const tracing = options(
    found(coverage) && `reach at least ${atLeast(coverage)} of contacts`,
    found(delay) && `reach contacts within ${atMost(delay)}`,
  );
  if (tracing) return `${growth}To get below 1, ${tracing}.`;
  const [tested, isolated] = await levers("testing");
  const testing = options(
    found(tested) && `diagnose at least ${atLeast(tested)} of symptomatic cases`,
    found(isolated) && `isolate cases within ${atMost(isolated)} of onset`,
  );
  const next = testing ? `To get below 1, ${testing}.` : "Nor is one change to testing: improve several things at once, or lower R by other measures.";
  return `${growth}Neither fuller nor faster tracing is enough alone. ${next}`;
}

export function difference(values, pinned) {
  const changes = FIELDS.filter(({ id }) => values[id] !== pinned[id]).map(({ id, label, options, unit = "" }) => {
    const value = options ? options[pinned[id]] : `${pinned[id]}${unit === "days" ? " days" : unit}`;
    return `${label}: ${value}`;
  });
  return changes.length ? `Pinned (hatched) differs in: ${changes.join(" · ")}` : "Pinned. Now change the programme to compare.";
}

export function extinction(result, { initial_cases: first, max_cases: cap }) {
  const { estimate, lower, upper } = result.extinction_probability;
  const stopped = [
    result.max_cases_runs && `${whole(result.max_cases_runs)} reached ${whole(cap)} cases, where the bands end`,
    result.max_days_runs && `${whole(result.max_days_runs)} were still going after a year`,
  ].filter(Boolean);
  return {
    headline: `${percent(estimate)} chance of dying out within a year`,
    detail: ` from ${first} first ${first === 1 ? "case" : "cases"} (95% interval ${percent(lower)} to ${percent(upper)}). `
      + `The median outbreak has ${result.size.median < cap ? "" : "at least "}${whole(result.size.median)} cases.`
      + (stopped.length ? ` Of ${whole(result.runs)} runs, ${stopped.join(", and ")}.` : ""),
  };
}
