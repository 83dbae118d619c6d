// The editor's page. The server reasons and renders; these modules only point, ask and show.

import { listenToChanges } from "../../editor/changes.js";
import { listenToNotices, showNotices } from "../../editor/notices.js";
import { forgetPlaces } from "../../editor/places.js";
import { onState, watch } from "../../editor/server.js";
import { listenToToolbar, showToolbar } from "../../editor/toolbar.js";
import * as board from "./board.js";
import { listenToFinder } from "./finder.js";
import * as hand from "./hand.js";
import { listenToKeyboard } from "./keyboard.js";
import { setUpPanel } from "./panel.js";
import { listenToPointer } from "./pointer.js";
import { select, selected } from "./selection.js";

// The key of a repeat changes as it moves.
function stillChosen(moved) {
  const { group, practical, on } = selected;
  const isPlaced = board.barsOf(selected).length > 0;
  if (!isPlaced && moved?.group === group && moved.practical === practical) return moved;
  const { open, may, instead } = board.trayOf(group);
  const isInTray = !on && [...open, ...may, ...instead].includes(practical);
  return isPlaced || isInTray ? selected : { group };
}

function show(answer, isNew) {
  const focused = document.activeElement;
  if (isNew) {
    hand.putBack();
    board.replacePieces(answer.pieces);
  }
  showNotices(answer, isNew, board.markUnits);
  showToolbar(answer);
  if (isNew) {
    const focusIsLost = !focused.isConnected || focused.matches(".chip");
    select(stillChosen(answer.notice?.selected), { focus: focusIsLost });
  }
}

setUpPanel();
onState(show);
board.scrollTogether();
listenToPointer();
listenToKeyboard();
listenToToolbar({ putBack: hand.putBack, forgetPlaces });
listenToChanges();
listenToFinder();
listenToNotices({ mark: board.markUnits, putBack: hand.putBack, select });
watch();
