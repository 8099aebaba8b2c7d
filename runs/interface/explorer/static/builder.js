// The controls that make a reform. Text from the address or the server is only ever set as text.

export const byId = (id) => document.getElementById(id);

export function element(tag, text, properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text }, properties);
}

const CURRENT_LAW = "current-law";
const isProvision = (scenario) => scenario.name.startsWith("ocact-");
const title = ({ name, description }) => `${description} (${name.replace("ocact-", "").toUpperCase()})`;
const numberOrText = (text) => (text.trim() !== "" && Number.isFinite(Number(text)) ? Number(text) : text);

export class Builder {
  constructor(choices, changed) {
    Object.assign(this, { choices, changed, chosen: [] });
    for (const scenario of choices.scenarios.filter((each) => !isProvision(each))) {
      byId("plan").append(element("option", scenario.description, { value: scenario.name }));
    }
    for (const { rule, description } of choices.rules) {
      byId("rule-names").append(element("option", description, { value: rule }));
    }
    byId("builder").onsubmit = (event) => event.preventDefault();
    byId("plan").onchange = byId("rules").onchange = changed;
    byId("search").oninput = () => this.listProvisions();
    byId("add-rule").onclick = () => this.addTypedRule();
    byId("rule").addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault(); // or the key would go on to the field that takes the focus
      this.addTypedRule();
    });
  }

  // As a scenario file has it.
  reform() {
    const rules = new Map();
    for (const row of byId("rules").children) {
      const { how, amount, start, phase_in } = row.elements;
      const step = { [how.value]: numberOrText(amount.value) };
      for (const term of [start, phase_in].filter((each) => !each.disabled)) step[term.name] = numberOrText(term.value);
      rules.set(row.name, [...(rules.get(row.name) ?? []), step]);
    }
    const plan = [byId("plan").value].filter((name) => name !== CURRENT_LAW);
    return { extends: [...plan, ...this.chosen], rules: Object.fromEntries(rules) };
  }

  show({ extends: names = [], rules = {} }) {
    const isPlan = [...byId("plan").options].some((option) => option.value === names[0]);
    byId("plan").value = isPlan ? names[0] : CURRENT_LAW;
    this.chosen = names.slice(isPlan ? 1 : 0).map(String);
    this.listProvisions();
    byId("rules").replaceChildren();
    for (const [name, steps] of Object.entries(rules)) {
      for (const step of [steps].flat()) this.addRule(name, typeof step === "object" ? step : { value: step });
    }
  }

  listProvisions() {
    const words = byId("search").value.toLowerCase().split(/\s+/);
    const matching = this.choices.scenarios.filter((each) => {
      const text = `${each.name} ${each.kind} ${each.description}`.toLowerCase();
      return isProvision(each) && words.every((word) => text.includes(word));
    });
    const found = matching.filter((each) => !this.chosen.includes(each.name));
    const none = matching.length ? "All that match are in the reform." : "No provision has those words.";
    byId("found").replaceChildren(
      ...found.map((each) => this.item("", title(each), [...this.chosen, each.name])),
      ...(found.length ? [] : [element("li", none, { className: "note" })]),
    );
    // One stop for the Tab key, not a hundred. The arrow keys move within the list.
    const buttons = [...byId("found").querySelectorAll("button")];
    buttons.forEach((button, place) => {
      button.tabIndex = place ? -1 : 0;
      button.onkeydown = (event) => {
        const next = buttons[place + { ArrowDown: 1, ArrowUp: -1 }[event.key]];
        if (next) event.preventDefault();
        next?.focus();
      };
    });
    byId("chosen").replaceChildren(
      ...this.chosen.map((name) => {
        const known = this.choices.scenarios.find((each) => each.name === name);
        return this.item(known ? title(known) : name, "Remove", this.chosen.filter((each) => each !== name));
      }),
    );
  }

  item(text, action, chosenAfter) {
    const item = element("li", text);
    const onclick = (event) => {
      this.chosen = chosenAfter;
      this.listProvisions();
      if (!event.detail) byId("search").focus(); // pressed by key, and the button has gone
      this.changed();
    };
    item.append(element("button", action, { type: "button", onclick, ariaLabel: `${action} ${text}`.trim() }));
    return item;
  }

  addTypedRule() {
    const name = byId("rule").value.trim().toLowerCase();
    if (!name) return byId("rule").focus();
    byId("rule").value = "";
    this.addRule(name, {}).elements.amount.focus();
    this.changed();
  }

  addRule(name, step) {
    const rule = this.choices.rules.find((each) => each.rule === name) ?? { value: 0 };
    const row = byId("rule-row").content.firstElementChild.cloneNode(true);
    row.name = row.querySelector("legend").textContent = name;
    if (rule.description) row.querySelector(".note").textContent = `${rule.description} Unit: ${rule.unit}.`;
    if (rule.choices) {
      const select = element("select", "", { name: "amount" });
      select.append(...rule.choices.split(", ").map((choice) => element("option", choice)));
      row.elements.amount.replaceWith(select);
    }
    const { how, amount, start, phase_in } = row.elements;
    how.value = "change" in step ? "change" : "value";
    amount.value = step.change ?? step.value ?? rule.value;
    start.value = step.start ?? (rule.dated_by === "birth year" ? 1965 : this.choices.start);
    phase_in.value = step.phase_in ?? 1;
    start.disabled = rule.dated_by === "whole run";
    how.disabled = phase_in.disabled = start.disabled || Boolean(rule.choices);
    for (const term of [how, start, phase_in]) term.parentElement.hidden = term.disabled;
    row.querySelector("button").onclick = () => {
      row.remove();
      byId("rule").focus();
      this.changed();
    };
    byId("rules").append(row);
    return row;
  }

  // Beside the rule at fault, if there is one. With no error it clears them all.
  showError(error) {
    for (const place of byId("builder").querySelectorAll(".error")) place.textContent = "";
    const row = [...byId("rules").children].find((each) => each.name === error?.rule);
    (row?.querySelector(".error") ?? byId("error")).textContent = error?.message ?? "";
  }
}
