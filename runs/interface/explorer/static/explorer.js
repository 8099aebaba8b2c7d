// Asks the server about the reform: first on a small sample, then on the full one.

import { Builder } from "./builder.js";
import { byId, element, once } from "./page.js";
import { person, showViewError, watchPerson } from "./person.js";
import { savedRuns } from "./saved.js";
import { ask, request, withProgress } from "./server.js";

const PAGE = crypto.randomUUID();
const VIEWS = [...byId("views").children];
const NO_ANSWER = "No answer: see the message beside the controls.";
let view = "finances";
let latest = new AbortController();
let scored = ""; // the reform that the page last asked about
let inheritedFrom = "";
let following = null; // while a slider moves: whether it has moved since the request that is under way

function fill(place, draw) {
  const focusable = () => [...place.querySelectorAll("a, button, [tabindex]")];
  const focused = focusable().indexOf(document.activeElement);
  for (const chart of place.querySelectorAll(".chart")) Plotly.purge(chart);
  draw(place);
  place.classList.remove("stale");
  drawCharts(place);
  focusable()[focused]?.focus({ preventScroll: true });
}

// The server has escaped all text in it.
const showSections = (place, html) => fill(place, () => (place.innerHTML = html));

function showHeadline({ figures, warnings, html }) {
  byId("figures").replaceChildren(
    ...Object.entries(figures).map(([name, texts]) => element("div", "", {}, element("dt", name), ...texts.map((text) => element("dd", text)))),
  );
  byId("figures").classList.remove("stale");
  byId("warnings").replaceChildren(...warnings.map((text) => element("li", text)));
  showSections(byId("rates"), html);
}

function showState(text, isWorking) {
  byId("state").textContent = text;
  byId("progress").hidden = !isWorking;
  byId("progress").removeAttribute("value");
}

// Cancelling at every step of a drag would leave no request time to finish.
async function follow() {
  if (following !== null) return void (following = true);
  latest.abort();
  const { signal } = (latest = new AbortController());
  showState("Working", true);
  do {
    following = false;
    const body = { ...builder.reform(), quick: true };
    const headline = await ask("view/headline", { body, page: PAGE, signal }).catch(() => null);
    if (headline) showHeadline(headline);
  } while (following && !signal.aborted);
  following = null;
}

// Each change is a step of the browser's history, so Back undoes it.
function changed(isMoving = false) {
  if (isMoving) return follow();
  const address = `#${new URLSearchParams({ view, reform: JSON.stringify(builder.reform()) })}`;
  if (address !== location.hash) history.pushState(null, "", address);
  refresh();
}

async function showView(askAbout, quick, signal) {
  try {
    if (view !== "saved") {
      showSections(byId("view"), (await askAbout(view, quick)).html);
      return showViewError(null);
    }
    const saved = savedRuns(await ask("runs", { signal }), (reform) => (builder.show(reform), changed()));
    fill(byId("view"), (place) => place.replaceChildren(saved));
  } catch (error) {
    if (signal.aborted) throw error;
    showSections(byId("view"), "");
    showViewError(error);
  }
}

async function refresh() {
  latest.abort();
  const { signal } = (latest = new AbortController());
  const reform = builder.reform();
  if (scored !== JSON.stringify(reform)) {
    scored = JSON.stringify(reform);
    byId("done").textContent = byId("found-package").textContent = "";
    builder.showShares({});
    for (const id of ["figures", "rates"]) byId(id).classList.add("stale");
  }
  if (byId("view").dataset.view !== view) showSections(byId("view"), "");
  byId("view").dataset.view = view;
  byId("view").classList.add("stale");
  for (const button of VIEWS) button.ariaPressed = button.dataset.view === view;
  byId("person").hidden = view !== "me";
  showViewError(null);
  builder.showError(null);
  showState("Working", true);

  const showProgress = ({ stage, done, total }) => signal.aborted || Object.assign(byId("progress"), { max: total, value: done, title: stage });
  const post = (route, body) => withProgress(PAGE, showProgress, () => ask(route, { body, page: PAGE, signal }));
  const askAbout = (name, quick) => post(`view/${name}`, { ...reform, quick, ...(name === "me" && { person: person() }) });
  try {
    if (inheritedFrom !== String(reform.extends)) builder.inherit(await post("inherited", { extends: reform.extends }));
    inheritedFrom = String(reform.extends);
    for (const quick of [true, false]) {
      const headline = await askAbout("headline", quick);
      const size = `1 person in ${headline.sample.toLocaleString("en-US")}`;
      showHeadline(headline);
      showState(headline.is_quick ? `Quick answer, on ${size}. The full one follows.` : "The view below is still the quick one.", true);
      await showView(askAbout, quick, signal);
      if (quick) builder.showShares(await post("shares", reform));
      if (!headline.is_quick) return showState(`Full answer, on ${size}.`, false);
    }
  } catch (error) {
    if (signal.aborted) return;
    builder.showError(error);
    showState(NO_ANSWER, false);
  }
}

// Long work beside the results, which says how it goes in its own place.
async function task(route, body, place, finish) {
  const say = (text) => (byId(place).textContent = text);
  const page = `${PAGE}-${route}`;
  say("Working");
  try {
    const showProgress = ({ stage, done, total }) => say(`${stage}: ${Math.min(Math.round((100 * done) / total), 100)}%`);
    say(await finish(await withProgress(page, showProgress, () => request(route, { body, page }))));
  } catch (error) {
    say(error.message);
  }
}

async function download(response) {
  const [, name] = response.headers.get("Content-Disposition").match(/"(.*)"/);
  const href = URL.createObjectURL(await response.blob());
  element("a", "", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return `Downloaded ${name}.`;
}

function take({ dataset: { route } }) {
  const reform = builder.reform();
  async function save(response) {
    const { run_id, scenario, database } = await response.json();
    if (view === "saved") refresh();
    return `${scored === JSON.stringify(reform) ? "Saved" : "The earlier package is saved"} as run ${run_id}, named ${scenario}, in ${database}.`;
  }
  task(route, reform, "done", route === "save" ? save : download);
}

function findPackage() {
  const wishes = Object.fromEntries(["keep_age", "keep_cola", "spare_lowest"].map((id) => [id, byId(id).checked]));
  task("find", { ...wishes, highest_rate: Number(byId("highest_rate").value) }, "found-package", async (response) => {
    builder.show(await response.json());
    changed();
    return "This is the best of those tried, on a small sample. Back undoes it.";
  });
}

function openAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  view = VIEWS.find((button) => button.dataset.view === address.get("view"))?.dataset.view ?? "finances";
  try {
    builder.show(JSON.parse(address.get("reform") ?? "{}"));
  } catch {
    builder.show({});
    builder.showError(new Error("This address does not hold a whole reform. It may have been cut short."));
    return showState(NO_ANSWER, false);
  }
  refresh();
}

// A button pressed while the choices load waits for them.
const choices = ask("choices");
choices.catch((error) => showState(error.message, false));
for (const button of VIEWS) {
  button.onclick = async () => {
    await choices;
    view = button.dataset.view;
    changed();
  };
}
for (const button of byId("actions").children) button.onclick = once(() => choices.then(() => take(button)));
byId("find").onclick = once(() => choices.then(findPackage));
const builder = new Builder(await choices, changed);
watchPerson(refresh);
addEventListener("hashchange", openAddress);
openAddress();
