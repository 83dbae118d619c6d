// The weekly editor's page. The server reasons and renders; these modules only point, ask and show.

import { listenToChanges } from "../../editor/changes.js";
import { byId } from "../../editor/dom.js";
import { listenToNotices, markNotice, showNotices } from "../../editor/notices.js";
import { forgetPlaces } from "../../editor/places.js";
import { onState, state, watch } from "../../editor/server.js";
import { listenToToolbar, showToolbar } from "../../editor/toolbar.js";
import * as board from "./board.js";
import { choose, listenToChooser, loadSheet, shownSheet } from "./chooser.js";
import * as hand from "./hand.js";
import { listenToKeyboard } from "./keyboard.js";
import { setUpPanel } from "./panel.js";
import { listenToPointer } from "./pointer.js";
import { select, selected } from "./selection.js";

/** Load a week, and keep the notice's marks, the selection and the focus. */
async function showWeek(load, wanted) {
  const focused = document.activeElement;
  hand.putBack();
  await load();
  markNotice(state.notice, board.markMeetings);
  const focusIsLost = !focused.isConnected || focused.matches(".place");
  const isAskedFor = Boolean(wanted && focused.closest("#panel"));
  select(wanted ?? selected, { focus: focusIsLost || isAskedFor });
}

async function show(answer, isNew) {
  if (isNew) {
    await showWeek(loadSheet, answer.notice?.selected);
    for (const [id, html] of Object.entries(answer.pieces)) byId(id).outerHTML = html.trim();
  }
  showNotices(answer, isNew, board.markMeetings);
  showToolbar(answer);
}

setUpPanel();
listenToChooser(showWeek);
onState(show);
listenToPointer();
listenToKeyboard();
listenToToolbar({ putBack: hand.putBack, forgetPlaces });
listenToChanges();
listenToNotices({
  mark: board.markMeetings,
  putBack: hand.putBack,
  select: (key) => choose(shownSheet(), key),
});
watch();
