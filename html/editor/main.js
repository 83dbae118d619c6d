// The editor's page. The server reasons and renders; these modules only point, ask and show.

import * as board from "./board.js";
import { listenToFinder } from "./finder.js";
import * as hand from "./hand.js";
import { listenToKeyboard } from "./keyboard.js";
import { listenToNotices, showNotices } from "./notices.js";
import { setUpPanel } from "./panel.js";
import { listenToPointer } from "./pointer.js";
import { select, selected } from "./selection.js";
import { onState, watch } from "./server.js";
import { listenToToolbar, showToolbar } from "./toolbar.js";

function show(answer, isNew) {
  const focused = document.activeElement;
  if (isNew) {
    hand.putBack();
    board.replacePieces(answer.pieces);
  }
  showNotices(answer, isNew);
  showToolbar(answer);
  if (isNew) {
    const focusIsLost = !focused.isConnected || focused.matches(".chip");
    select(selected, { focus: focusIsLost });
  }
}

setUpPanel();
onState(show);
board.scrollTogether();
listenToPointer();
listenToKeyboard();
listenToToolbar();
listenToFinder();
listenToNotices();
watch();
