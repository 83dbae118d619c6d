// Going to a group by typing its name. Only a long timetable has the field.

import { all, byId } from "../../editor/dom.js";
import { timetable, keyAt } from "./board.js";
import { putBack } from "./hand.js";
import { select, selected } from "./selection.js";

function goToTyped({ target: field }) {
  const typed = field.value.trim().toLowerCase();
  const names = all(".group > :first-child", timetable);
  const text = (name) => name.textContent.toLowerCase();
  const found =
    names.find((name) => text(name) === typed) ?? names.find((name) => text(name).includes(typed));
  field.ariaInvalid = String(!found);
  if (!found || !typed) return;
  putBack();
  select(keyAt(found));
  found.scrollIntoView({ block: "center" });
}

export function listenToFinder() {
  byId("find")?.addEventListener("input", goToTyped);
  byId("find")?.addEventListener("keyup", ({ key }) => {
    if (key === "Enter") select(selected, { focus: true });
  });
}
