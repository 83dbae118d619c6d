// The buttons of the bar, and the search while it runs.

import { byId } from "./dom.js";
import { send, takeStep } from "./server.js";

// Not `disabled`, which would drop the keyboard's focus.
function allow(id, isAllowed) {
  byId(id).ariaDisabled = String(!isAllowed);
}

export function showToolbar({ planning, canUndo, canRedo }) {
  allow("undo", canUndo && !planning);
  allow("redo", canRedo && !planning);
  for (const id of ["clear", "open", "export", "change", "plan"]) allow(id, !planning);
  document.body.classList.toggle("searching", Boolean(planning));
  if (!planning && document.activeElement === byId("cancel")) byId("plan").focus();
  byId("planning").hidden = !planning;
  byId("notice").hidden = Boolean(planning);
  if (planning && byId("planning-text").textContent !== planning.text) {
    byId("planning-text").textContent = planning.text;
    byId("cancel").textContent = planning.button;
  }
}

function openFile() {
  const [file] = byId("file").files;
  const reader = new FileReader();
  reader.onload = () =>
    send("open", { name: file.name, content: reader.result.split(",")[1] ?? "" });
  reader.readAsDataURL(file);
  byId("file").value = "";
}

/** `putBack` ends what the planner is in the middle of, and `forgetPlaces` its searches. */
export function listenToToolbar({ putBack, forgetPlaces }) {
  const actions = {
    undo: () => takeStep({ step: "undo" }),
    redo: () => takeStep({ step: "redo" }),
    clear: () => takeStep({ step: "remove" }),
    open: () => byId("file").click(),
    export: () => takeStep({ step: "export" }),
    change: () => byId("changes").showModal(),
    cancel: () => send("cancel"),
    plan() {
      forgetPlaces();
      send("plan", { selection: byId("scope")?.selectedIndex });
    },
  };
  for (const [id, action] of Object.entries(actions)) {
    byId(id).addEventListener("click", () => {
      if (byId(id).ariaDisabled === "true") return;
      putBack();
      action();
    });
  }
  byId("file").addEventListener("change", openFile);
}
