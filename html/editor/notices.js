// What the server has to say, and the buttons within it.

import * as board from "./board.js";
import { byId } from "./dom.js";
import * as hand from "./hand.js";
import { select } from "./selection.js";
import { takeStep } from "./server.js";

let shownAlert;

export function showNotices(answer, isNew) {
  const notice = answer.refusal ?? answer.notice;
  if (isNew || answer.refusal) {
    byId("notice").innerHTML = notice?.html ?? "";
    board.markUnits("clash", notice?.clash ?? []);
    board.markUnits("changed", notice?.changed ?? []);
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

export function listenToNotices() {
  addEventListener("click", ({ target }) => {
    const step = target.closest("[data-step]")?.dataset.step;
    const [shown] = keysIn(target);
    if (step || shown) hand.putBack();
    if (step) takeStep(JSON.parse(step));
    if (shown) select(shown, { focus: true });
  });
  for (const name of ["pointerover", "focusin"]) {
    byId("panel").addEventListener(name, ({ target }) =>
      board.markUnits("pointed", keysIn(target)),
    );
  }
  byId("panel").addEventListener("pointerleave", () => board.markUnits("pointed", []));
}
