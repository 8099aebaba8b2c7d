// The controls that make a reform: levers, a plan and its parts, the catalogue, and rules by name.

import { Lever } from "./levers.js";
import { byId, closes, element, once } from "./page.js";
import { RuleRows } from "./rules.js";
import { ask } from "./server.js";

const title = ({ name, description, group }) =>
  group === "provision" ? `${description} (${name.replace("ocact-", "").toUpperCase()})` : (description ?? name);

// A scenario file may give a rule a value, a step, a list of steps, or values by year.
function stepsOf(given) {
  if (Array.isArray(given)) return given.flatMap(stepsOf);
  if (typeof given !== "object" || given === null) return [{ value: given }];
  if ("value" in given || "change" in given) return [given];
  return Object.entries(given).flatMap(([year, each]) => stepsOf(each).map((step) => ({ ...step, start: Number(year) })));
}

export class Builder {
  constructor(choices, changed) {
    Object.assign(this, { choices, changed, chosen: [], start: choices.start, levers: [], shares: {} });
    this.scenarios = new Map(choices.scenarios.map((each) => [each.name, each]));
    for (const terms of choices.levers) {
      if (terms.topic !== this.levers.at(-1)?.topic) byId("levers").append(element("h2", terms.topic, { className: "heading" }));
      this.levers.push(new Lever(terms, changed));
    }
    this.ruleRows = new RuleRows(choices, changed);
    for (const [id, group, none] of [["plan", "plan", "None: current law"], ["assumptions", "assumptions", "The Trustees' best estimate"]]) {
      const offered = choices.scenarios.filter((each) => each.group === group);
      byId(id).append(element("option", none, { value: "" }), ...offered.map((each) => element("option", each.description, { value: each.name })));
      byId(id).onchange = () => (this.#listChosen(), changed());
    }
    byId("builder").onsubmit = (event) => event.preventDefault();
    byId("delay").oninput = () => (this.#describeDelay(), changed(true));
    byId("delay").onchange = () => changed();
    byId("search").oninput = () => this.#search();
    this.#search();
  }

  // As a scenario file has it. Dates that would move nothing are left out, since a file may not have them.
  reform() {
    const rules = Object.assign({}, ...this.levers.map((each) => each.rules()));
    const start = Object.keys(rules).length && this.start !== this.choices.start && { start: this.start };
    for (const [name, steps] of Object.entries(this.ruleRows.rules())) rules[name] = [...(rules[name] ?? []), ...steps];
    const law = [byId("plan").value, ...this.chosen].filter(Boolean);
    const delay = Number(byId("delay").value);
    const isDelayed = delay && law.length + Object.keys(rules).length;
    return { extends: [byId("assumptions").value, ...law].filter(Boolean), rules, ...start, ...(isDelayed && { delay }) };
  }

  show({ extends: given = [], rules = {}, start = this.choices.start, delay = 0 }) {
    const names = [given].flat().map((name) => String(name).toLowerCase()).filter((name) => name !== "current-law");
    const take = (group) => (this.scenarios.get(names[0])?.group === group ? names.shift() : "");
    byId("assumptions").value = take("assumptions");
    byId("world").open ||= Boolean(byId("assumptions").value);
    byId("plan").value = take("plan");
    this.chosen = [...new Set(names)];
    this.start = this.ruleRows.start = Number(start);
    byId("delay").max = Math.max(15, delay);
    byId("delay").value = delay;
    const steps = Object.fromEntries(Object.entries(rules).map(([name, each]) => [name, stepsOf(each)]));
    for (const lever of this.levers) lever.take(steps);
    this.ruleRows.show(steps);
    this.#describeDelay();
    this.#listChosen();
  }

  // What the plan and the provisions make of each rule.
  inherit(values) {
    this.ruleRows.inherited = values;
    this.ruleRows.describe();
    for (const lever of this.levers) {
      lever.inherited = values[lever.rule];
      lever.describe();
    }
  }

  showShares(shares) {
    this.shares = shares;
    for (const lever of this.levers) lever.describe(shares[lever.rule]);
    for (const note of byId("chosen").querySelectorAll("[data-name]")) note.textContent = closes(shares[note.dataset.name]);
  }

  // Under the control at fault, if there is one. With no error it clears them all.
  showError(error) {
    for (const place of byId("builder").querySelectorAll(".error")) place.textContent = "";
    const row = this.ruleRows.rows.find((each) => each.name === error?.rule);
    const lever = this.levers.find((each) => each.isSet && each.rule === error?.rule);
    (row?.querySelector(".error") ?? lever?.error ?? byId("error")).textContent = error?.message ?? "";
  }

  #describeDelay() {
    const years = Number(byId("delay").value);
    const text = years ? `${this.start + years}: everything ${years} year${years > 1 ? "s" : ""} later` : String(this.start);
    document.querySelector("output[for=delay]").textContent = byId("delay").ariaValueText = text;
  }

  async #search() {
    const words = byId("search").value;
    const names = await ask(`search?${new URLSearchParams({ words: words.slice(0, 200) })}`).catch(() => []);
    if (words !== byId("search").value) return;
    const found = names.map((name) => this.scenarios.get(name)).filter((each) => each.group === "provision");
    const buttons = found.map((each, place) => {
      const onclick = once(() => this.#toggle(each.name));
      // One stop for the Tab key, not a hundred. The arrow keys move within the list.
      const onkeydown = (event) => {
        const next = buttons[place + { ArrowDown: 1, ArrowUp: -1 }[event.key]];
        if (next) event.preventDefault();
        next?.focus();
      };
      return element("button", title(each), { type: "button", value: each.name, tabIndex: place ? -1 : 0, onclick, onkeydown });
    });
    const none = element("li", "No provision has those words.", { className: "note" });
    byId("found").replaceChildren(...(buttons.length ? buttons.map((each) => element("li", "", {}, each)) : [none]));
    byId("found").dataset.words = words;
    this.#markFound();
  }

  get #planParts() {
    return this.scenarios.get(byId("plan").value)?.parts ?? [];
  }

  #markFound() {
    const held = [...this.chosen, ...this.#planParts.map((part) => part.extends)];
    for (const button of byId("found").querySelectorAll("button")) button.ariaPressed = held.includes(button.value);
  }

  #toggle(name) {
    const part = this.#planParts.find((each) => each.extends === name);
    const isHeld = part || this.chosen.includes(name);
    this.chosen = isHeld ? this.chosen.filter((each) => each !== name) : [...this.chosen, name];
    if (part) this.#dissolvePlan(part);
    this.#listChosen();
    this.changed();
  }

  // The plan's other parts become the reform's own, before any that were added to it.
  #dissolvePlan(without) {
    const kept = this.#planParts.filter((part) => part !== without);
    const { extends: names, rules, ...dates } = this.reform();
    const own = Object.assign({}, ...kept.map((part) => part.rules));
    for (const [name, steps] of Object.entries(rules)) own[name] = [...(own[name] ?? []), ...steps];
    const provisions = kept.map((part) => part.extends).filter(Boolean);
    this.show({ extends: names.flatMap((name) => (name === byId("plan").value ? provisions : [name])), rules: own, ...dates });
  }

  #listChosen() {
    const item = (text, name, remove) => {
      const onclick = once(() => {
        remove();
        byId("plan").focus({ preventScroll: true }); // the button has gone
      });
      const share = element("span", closes(this.shares[name]), { className: "note" });
      share.dataset.name = name ?? "";
      const button = element("button", "Remove", { type: "button", onclick, ariaLabel: `Remove ${text}` });
      return element("li", "", {}, element("span", `${text} `, {}, share), button);
    };
    const provision = (name) => item(title(this.scenarios.get(name) ?? { name }), name, () => this.#toggle(name));
    const rules = (part) => item(part.text, undefined, () => (this.#dissolvePlan(part), this.changed()));
    this.chosen = this.chosen.filter((name) => !this.#planParts.some((part) => part.extends === name));
    byId("chosen").replaceChildren(...this.#planParts.map((part) => (part.extends ? provision(part.extends) : rules(part))), ...this.chosen.map(provision));
    this.#markFound();
  }
}
