// Small helpers. Text from the address or the server is only ever set as text.

export const byId = (id) => document.getElementById(id);

export function element(tag, text = "", properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), { textContent: text }, properties);
  made.append(...children);
  return made;
}

// The second click of a double click would land on whatever has moved under the pointer.
export const once = (act) => (event) => event.detail > 1 || act(event);

export const closes = (share) =>
  share === undefined ? "" : `Alone, it ${share < 0 ? "widens the shortfall by" : "closes"} ${Math.abs(share)}%${share < 0 ? "" : " of the shortfall"}.`;
