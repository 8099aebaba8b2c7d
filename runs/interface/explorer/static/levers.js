// The sliders and switches. Each holds one rule of the reform, for as long as it could have written it.

import { byId, closes, element } from "./page.js";

const round = (number) => Number(number.toFixed(4));
const WRITTEN = {
  percent: (value) => `${round(100 * value)}%`,
  points: (value) => `${value > 0 ? "+" : ""}${round(100 * value)}`,
  dollars: (value) => `$${value.toLocaleString("en-US")}`,
  number: (value) => String(round(value)),
};

export class Lever {
  // `changed` is told whether the slider is still moving.
  constructor(terms, changed) {
    const [min, max, step] = terms.range;
    const id = `lever-${terms.rule}`;
    Object.assign(this, terms, { isSet: false, inherited: undefined });
    this.slider = element("input", "", { id, type: "range", min, max, step });
    this.output = element("output");
    this.note = element("p", "", { className: "note" });
    this.error = element("p", "", { className: "error", role: "alert" });
    this.box = element("input", "", { type: "checkbox", onchange: () => changed(false) });
    this.boxLabel = element("label", "", { className: "switch" }, this.box, ` ${terms.switch?.label}`);
    for (const [event, isMoving] of [["input", true], ["change", false]]) {
      this.slider.addEventListener(event, () => {
        this.isSet = this.value !== this.#snapped(this.inherited ?? this.off);
        this.describe();
        changed(isMoving);
      });
    }
    const label = element("label", terms.label, { htmlFor: id });
    byId("levers").append(element("div", "", { className: "lever" }, label, this.output, this.slider, this.boxLabel, this.note, this.error));
  }

  get value() {
    return Number(this.slider.value);
  }

  #snapped(value) {
    const [min, max, step] = this.range;
    return round(min + step * Math.round((Math.min(Math.max(value, min), max) - min) / step));
  }

  #step(value) {
    const years = Math.round((this.years_a_unit ?? 0) * Math.abs(value - this.off));
    return { value: this.off_is_none && value === this.off ? 0 : value, ...(years > 1 && { phase_in: years }) };
  }

  rules() {
    const detail = this.box.checked && this.switch && { [this.switch.rule]: [{ value: this.switch.value }] };
    return this.isSet ? { [this.rule]: [this.#step(this.value)], ...detail } : {};
  }

  // Takes its own rules out of these. One with a date or a value that it cannot show is left.
  take(rules) {
    const isOnly = (name, step) => JSON.stringify(rules[name]) === JSON.stringify([step]);
    const given = rules[this.rule]?.[0]?.value;
    const value = typeof given === "number" ? this.#snapped(this.off_is_none && !given ? this.off : given) : this.off;
    this.isSet = isOnly(this.rule, this.#step(value));
    this.box.checked = Boolean(this.isSet && this.switch && isOnly(this.switch.rule, { value: this.switch.value }));
    for (const name of Object.keys({ ...(this.isSet && { [this.rule]: 0 }), ...(this.box.checked && { [this.switch.rule]: 0 }) })) delete rules[name];
    this.slider.value = value;
    this.describe();
  }

  describe(share) {
    if (!this.isSet) this.slider.value = this.inherited ?? this.off;
    const written = (value) => (this.off_is_none && [this.off, 0].includes(value) ? "none" : WRITTEN[this.shown](value));
    this.output.textContent = this.slider.ariaValueText = written(this.isSet ? this.value : (this.inherited ?? this.off));
    this.boxLabel.hidden = !(this.isSet && this.switch);
    const replaced = this.isSet ? `This replaces the package's ${written(this.inherited ?? 0)}.` : "As the package has it.";
    this.note.textContent = `${this.inherited === undefined ? "" : replaced} ${this.isSet ? closes(share) : ""}`.trim();
  }
}
