// A row of controls for each rule that is set by name.

import { byId, element, once } from "./page.js";

const numberOrText = (text) => (text.trim() !== "" && Number.isFinite(Number(text)) ? Number(text) : text);

export class RuleRows {
  constructor(choices, changed) {
    Object.assign(this, { choices, changed, inherited: {}, start: choices.start });
    byId("rule-names").append(...choices.rules.map(({ rule, description }) => element("option", description, { value: rule })));
    byId("rules").onchange = () => (this.describe(), changed());
    byId("add-rule").onclick = () => this.#addTyped();
    byId("rule").addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault(); // or the key would go on to the field that takes the focus
      this.#addTyped();
    });
  }

  get rows() {
    return [...byId("rules").children];
  }

  rules() {
    const rules = new Map();
    for (const row of this.rows) {
      const { how, amount, start, phase_in } = row.elements;
      const step = { [how.value]: numberOrText(amount.value) };
      for (const term of [start, phase_in].filter((each) => !each.disabled)) step[term.name] = numberOrText(term.value);
      rules.set(row.name, [...(rules.get(row.name) ?? []), step]);
    }
    return Object.fromEntries(rules);
  }

  show(rules) {
    byId("rules").replaceChildren();
    for (const [name, steps] of Object.entries(rules)) for (const step of steps) this.#add(name, step);
    if (this.rows.length) byId("own-rules").open = true;
  }

  describe() {
    for (const row of this.rows) {
      const theirs = this.inherited[row.name];
      const what = row.elements.how.value === "change" ? "adds to" : "replaces";
      const shown = typeof theirs === "number" ? Number(theirs.toPrecision(6)) : theirs;
      row.querySelector(".replaces").textContent = theirs === undefined ? "" : `This ${what} the package's own, which ends at ${shown}.`;
    }
  }

  // It starts by changing nothing. The package's own value may be phased in, so a number is added to it.
  #addTyped() {
    const name = byId("rule").value.trim().toLowerCase();
    if (!name) return byId("rule").focus();
    byId("rule").value = "";
    const theirs = this.inherited[name];
    const isDated = this.choices.rules.find((each) => each.rule === name)?.dated_by !== "whole run";
    this.#add(name, typeof theirs === "number" && isDated ? { change: 0 } : { value: theirs }).elements.amount.focus();
    this.describe();
    this.changed();
  }

  #add(name, step) {
    const rule = this.choices.rules.find((each) => each.rule === name) ?? { value: 0 };
    const row = byId("rule-row").content.firstElementChild.cloneNode(true);
    row.name = row.querySelector("legend").textContent = name;
    if (rule.description) row.querySelector(".note").textContent = `${rule.description} Unit: ${rule.unit}.`;
    if (rule.choices) {
      const options = rule.choices.split(", ").map((choice) => element("option", choice));
      row.elements.amount.replaceWith(element("select", "", { name: "amount" }, ...options));
    }
    const { how, amount, start, phase_in } = row.elements;
    how.value = "change" in step ? "change" : "value";
    amount.value = step.change ?? step.value ?? rule.value;
    start.value = step.start ?? (rule.dated_by === "birth year" ? 1965 : this.start);
    phase_in.value = step.phase_in ?? 1;
    start.disabled = rule.dated_by === "whole run";
    how.disabled = phase_in.disabled = start.disabled || Boolean(rule.choices);
    for (const term of [how, start, phase_in]) term.parentElement.hidden = term.disabled;
    row.querySelector("button").onclick = once(() => {
      row.remove();
      byId("rule").focus();
      this.changed();
    });
    byId("rules").append(row);
    return row;
  }
}
