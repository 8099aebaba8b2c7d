// The saved runs, side by side.

import { element } from "./page.js";

const signed = (value) => `${value > 0 ? "+" : ""}${value.toFixed(2)}`;
const COLUMNS = {
  "75-year balance, % of payroll": (run) => signed(run.actuarial_balance_pct),
  "Income rate": (run) => run.summarized_income_rate_pct.toFixed(2),
  "Cost rate": (run) => run.summarized_cost_rate_pct.toFixed(2),
  "Balance in the 75th year": (run) => signed(run.final_year_balance_pct),
  "Reserves run out": (run) => String(run.depletion_year ?? "no"),
  "% payable in the 75th year": (run) => run.payable_final_year_pct.toFixed(0),
};

export function savedRuns({ database, runs }, open) {
  const lead = runs.length ? `These are in ${database}, latest first.` : `Nothing is saved yet. “Save as a run” writes to ${database}.`;
  const rows = runs.map((run) => {
    const parts = run.reform ? [...run.reform.extends, ...Object.keys(run.reform.rules)].join(", ").replaceAll("_", " ") : "";
    const button = element("button", "Open", { type: "button", ariaLabel: `Open run ${run.run_id}`, onclick: () => open(run.reform) });
    return element(
      "tr", "", {},
      element("td", `Run ${run.run_id}: ${parts || run.scenario} `, { className: "long" }, run.reform ? button : ""),
      ...Object.values(COLUMNS).map((cell) => element("td", cell(run), { className: "figure" })),
    );
  });
  const heads = ["Run", ...Object.keys(COLUMNS)].map((name, place) => element("th", name, { scope: "col", className: place ? "figure" : "" }));
  const table = element("table", "", {}, element("thead", "", {}, element("tr", "", {}, ...heads)), element("tbody", "", {}, ...rows));
  return element("section", "", {}, element("h2", "Saved runs"), element("p", lead), runs.length ? element("div", "", { className: "table" }, table) : "");
}
