// The bars, the heat map and the weekly bands.

import { element } from "./controls.js";
import { formatR } from "./words.js";

const INK = "#1b2430";
const CONFIG = { displayModeBar: false, responsive: true };
const plotly = window.Plotly ? Promise.resolve() : new Promise((loaded) => {
  document.getElementById("plotly").addEventListener("load", loaded);
});

const axis = (text, more) => ({ title: { text, standoff: 8 }, fixedrange: true, automargin: true, zeroline: false, ...more });
const layout = (more) => ({
  font: { family: getComputedStyle(document.body).fontFamily, size: 13, color: INK },
  margin: { l: 10, r: 10, t: 30, b: 10 },
  legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", itemclick: false, itemdoubleclick: false },
  showlegend: true,
  ...more,
});

export function drawBars(parent, result, pinned) {
  const longest = Math.max(result.r0, pinned?.r0 ?? 0, 1.15);
  const bar = (r, kind = "") => {
    const node = element("div", { className: `bar ${kind} ${r < 1 ? "controlled" : "uncontrolled"}` },
      element("span", {}, `${formatR(r)} ${kind}`));
    node.style.width = `${(100 * r) / longest}%`;
    return node;
  };
  const rows = { r0: "No control", r_isolation: "With isolation", r_effective: "With tracing too" };
  parent.style.setProperty("--one", `${100 / longest}%`);
  parent.replaceChildren(...Object.entries(rows).flatMap(([name, label]) => [
    element("div", {}, label),
    element("div", { className: "track" }, bar(result[name]), ...(pinned ? [bar(pinned[name], "pinned")] : [])),
  ]));
}

export async function drawMap(node, { coverages, delays, r }, points, onPick) {
  await plotly;
  const grid = { x: coverages, y: delays, z: r };
  const known = r.flat().filter((value) => value !== null);
  const [low, high] = [Math.min(...known, 0.8), Math.max(...known, 1.2)];
  const traces = [
    { ...grid, type: "heatmap", zsmooth: "best", zmin: low, zmax: high,
      colorscale: [[0, "#2b86bd"], [(1 - low) / (high - low), "#f7f7f7"], [1, "#e07a24"]],
      colorbar: { title: { text: "R" }, thickness: 12, outlinewidth: 0 },
      hovertemplate: "%{x}% within %{y:.3~g} days: R = %{z:.2f}<extra></extra>" },
    { ...grid, type: "contour", showscale: false, showlegend: false, hoverinfo: "skip", line: { color: INK, width: 2 },
      contours: { coloring: "none", start: 1, end: 1, size: 1 } },
    ...points.map(({ name, values, symbol }) => ({
      name, x: [values.traced], y: [values.tracing_delay], mode: "markers", cliponaxis: false, hoverinfo: "skip",
      marker: { symbol, size: 14, color: symbol === "circle" ? INK : "#fff", line: { color: symbol === "circle" ? "#fff" : INK, width: 2 } },
    })),
  ];
  await Plotly.react(node, traces, layout({
    xaxis: axis("Contacts reached", { range: [0, 100], ticksuffix: "%", showgrid: false, ticks: "outside" }),
    yaxis: axis("Days to reach a contact", { range: [0, delays.at(-1)], showgrid: false, ticks: "outside" }),
  }), CONFIG);
  node.removeAllListeners("plotly_click");
  node.on("plotly_click", ({ points: [{ x, y }] }) => onPick(x, y));
}

export async function drawWeeks(node, all) {
  await plotly;
  // A week that the horizon cuts short would look like a fall.
  const weeks = all.filter(({ days }) => days === 7);
  // A lone outbreak that drags on would otherwise squeeze the bands into a corner.
  const shown = weeks.slice(0, Math.max(weeks.findLastIndex((week) => week.q975 !== 0 && week.median !== null) + 2, 4));
  const line = (name, more) => ({ x: shown.map(({ week }) => week + 1), y: shown.map((week) => week[name]), mode: "lines", ...more });
  const band = (lower, upper, name, fillcolor) => {
    const known = shown.filter((week) => week[upper] !== null);
    const x = known.map(({ week }) => week + 1);
    const y = [...known.map((week) => week[upper]), ...known.map((week) => week[lower]).reverse()];
    return { name, x: [...x, ...x.toReversed()], y, fill: "toself", fillcolor, mode: "none", hoverinfo: "skip" };
  };
  node.hidden = false;
  await Plotly.react(node, [
    band("q025", "q975", "95% of runs", "rgba(0,103,163,0.16)"),
    band("q25", "q75", "Middle half", "rgba(0,103,163,0.36)"),
    line("median", { name: "Median", line: { color: INK, width: 2 }, hovertemplate: "Week %{x}: %{y}<extra></extra>" }),
  ], layout({ xaxis: axis("Week", { showgrid: false }), yaxis: axis("New cases", { rangemode: "tozero" }) }), CONFIG);
}
