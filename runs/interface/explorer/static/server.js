// Requests to the server, with their errors in a person's words.

const NO_SERVER = "The explorer's program is not answering. Start it again with “bendpoint serve”, and reload this page.";

export async function request(route, { body, page = "", signal } = {}) {
  const headers = { "X-Page": page, ...(body && { "Content-Type": "application/json" }) };
  const terms = { method: body ? "POST" : "GET", headers, body: body && JSON.stringify(body), signal };
  const response = await fetch(`api/${route}`, terms).catch(() => Promise.reject(new Error(NO_SERVER)));
  if (response.ok) return response;
  // A request that the page gave up can reach the queue late, and take the place of the one that it wants.
  if (response.status === 409 && signal) return request(route, { body, page, signal });
  const { detail, ...place } = await response.json().catch(() => ({ detail: "The server failed; its terminal says why." }));
  const text = detail.replace(/^reform(, [\w.]+)?: /, "").replace(/; `bendpoint \w+` lists them/, "");
  throw Object.assign(new Error(text), place);
}

export const ask = async (route, terms) => (await request(route, terms)).json();

export async function withProgress(page, show, work) {
  let isWorking = true;
  const timer = setInterval(async () => {
    const turn = await ask("progress", { page }).catch(() => null);
    if (turn && isWorking) show(turn);
  }, 400);
  try {
    return await work();
  } finally {
    isWorking = false;
    clearInterval(timer);
  }
}
