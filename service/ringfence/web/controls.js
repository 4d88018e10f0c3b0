// The form: building it, filling it in, and showing errors beside their fields.

import { FIELDS } from "./state.js";

export const byId = (id) => document.getElementById(id);

// Strings among the children become text nodes, so nothing here is ever parsed as HTML.
export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function inputs({ id, label, options, unit = "", max, step }) {
  if (options) {
    const choices = Object.entries(options).map(([value, text]) => element("option", { value }, text));
    return [element("select", { id: `${id}-value` }, ...choices)];
  }
  return [
    element("input", { id: `${id}-value`, type: "number", min: 0, step: "any", inputMode: "decimal" }),
    element("span", { className: "unit" }, unit),
    element("input", { id: `${id}-slider`, type: "range", min: 0, max, step, ariaLabel: `${label}, slider` }),
  ];
}

export function build(onChange) {
  for (const field of FIELDS) {
    const { id, group, label, options } = field;
    const controls = inputs(field);
    const row = element("div", { className: options ? "field choice" : "field" },
      element("label", { htmlFor: `${id}-value` }, label),
      ...controls,
      element("p", { id: `${id}-error`, className: "error", role: "alert" }));
    controls[0].setAttribute("aria-describedby", `${id}-error`);
    row.addEventListener("input", ({ target }) => onChange({ [id]: options ? target.value : target.valueAsNumber }));
    byId(group).append(row);
  }
}

export function fill(values) {
  for (const { id, options } of FIELDS) {
    for (const input of [byId(`${id}-value`), byId(`${id}-slider`)]) {
      // Rewriting the box that is being typed in would move its caret.
      const same = input && (options ? input.value === values[id] : Object.is(input.valueAsNumber, values[id]));
      if (input && !same) input.value = Number.isNaN(values[id]) ? "" : values[id];
    }
  }
}

// `messageFor(field)` gives a field's error or "". True if any field has one.
export function showErrors(messageFor) {
  return FIELDS.map((field) => {
    const message = messageFor(field);
    byId(`${field.id}-error`).textContent = message;
    byId(`${field.id}-value`).ariaInvalid = String(Boolean(message));
    return message;
  }).some(Boolean);
}
