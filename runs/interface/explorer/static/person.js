// Someone like me. The person is kept in the tab, and never in the address.

import { byId, element } from "./page.js";

const KEY = "person";
const fields = [...byId("person").elements];

export const person = () => Object.fromEntries(fields.map((field) => [field.id, field.value]));

export function watchPerson(changed) {
  const kept = JSON.parse(sessionStorage.getItem(KEY) ?? "{}");
  for (const field of fields) field.value = kept[field.id] ?? field.value;
  let timer;
  byId("person").onsubmit = (event) => event.preventDefault();
  byId("person").oninput = () => {
    sessionStorage.setItem(KEY, JSON.stringify(person()));
    clearTimeout(timer);
    timer = setTimeout(changed, 400); // once typing pauses
  };
}

// Under the field at fault, or else above the view. With no error it clears them all.
export function showViewError(error) {
  byId("field-error")?.remove();
  for (const field of fields) field.ariaInvalid = null;
  const field = fields.find((each) => each.id === error?.field);
  byId("view-error").textContent = error && !field ? error.message : "";
  if (!field) return;
  field.ariaInvalid = true;
  (field.closest(".row") ?? field.parentElement).after(element("p", error.message, { id: "field-error", className: "error", role: "alert" }));
}
