// The dialogue for everyday changes.

import { all, byId } from "./dom.js";
import { state, takeStep } from "./server.js";

function fieldsOf(form) {
  const fields = Object.fromEntries(new FormData(form));
  for (const list of all("select", form)) fields[list.name] = list.selectedIndex;
  return { ...fields, step: form.dataset.change };
}

// A form that is refused stays open, with the reason in it.
async function submit(event) {
  const form = event.target;
  event.preventDefault();
  await takeStep(fieldsOf(form));
  form.querySelector(".problem").textContent = state.refusal ? byId("notice").textContent : "";
  if (state.refusal) return;
  byId("changes").close();
  byId("notice").focus();
}

export function listenToChanges() {
  for (const form of all("[data-change]")) form.addEventListener("submit", submit);
}
