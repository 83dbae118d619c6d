// What the server has to say, and the buttons within it.

import { byId } from "./dom.js";
import { takeStep } from "./server.js";

let shownAlert;

/** `mark(className, keys)` lets just these parts of the timetable have the class. */
export function markNotice(notice, mark) {
  mark("clash", notice?.clash ?? []);
  mark("changed", notice?.changed ?? []);
  mark("would-move", notice?.wouldMove ?? []);
}

export function showNotices(answer, isNew, mark) {
  const notice = answer.refusal ?? answer.notice;
  if (isNew || answer.refusal) {
    byId("notice").innerHTML = notice?.html ?? "";
    markNotice(notice, mark);
    byId("panel").scrollTop = 0;
  }
  // Written anew each time, an alert would be read out anew.
  if (answer.alert?.html !== shownAlert) {
    shownAlert = answer.alert?.html;
    byId("alert").innerHTML = shownAlert ?? "";
  }
  byId("saved").hidden = !answer.saved;
}

const keysIn = (target) => JSON.parse(target.closest?.("[data-show]")?.dataset.show ?? "[]");

export function listenToNotices({ mark, putBack, select }) {
  addEventListener("click", ({ target }) => {
    const step = target.closest("[data-step]")?.dataset.step;
    const [shown] = keysIn(target);
    if (step || shown) putBack();
    if (step) takeStep(JSON.parse(step));
    if (shown) select(shown, { focus: true });
  });
  for (const name of ["pointerover", "focusin"]) {
    byId("panel").addEventListener(name, ({ target }) => mark("pointed", keysIn(target)));
  }
  byId("panel").addEventListener("pointerleave", () => mark("pointed", []));
}
