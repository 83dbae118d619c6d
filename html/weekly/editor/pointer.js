// The mouse: dragging a meeting or a chip of the tray, and clicking instead of dragging.

import { element } from "../../editor/dom.js";
import { listenToDrags, scrollAtEdges } from "../../editor/dragging.js";
import { listedMark } from "../../editor/marks.js";
import * as board from "./board.js";
import * as hand from "./hand.js";
import * as lanes from "./lanes.js";
import { select, selected } from "./selection.js";

// A free start draws the pointer from so far away, since in a chart a step is a few pixels.
const SNAP_PX = 3;

function keyOfPressed(target) {
  const chip = target.closest(".chip");
  if (!chip) return board.keyAt(target);
  return board.about(selected)?.chip === chip ? selected : chip.classes[0].key;
}

// The meeting keeps the minute where it was gripped.
function press(event) {
  const key = keyOfPressed(event.target);
  if (!key || hand.carried) return null;
  const shown = event.target.closest("[data-about]");
  const at = Number(shown?.parentNode.style.getPropertyValue("--at"));
  const start = at + Number(board.week().dataset.opens);
  return { key, grip: shown ? board.spotAt(event).minute - start : 0, other: null };
}

function begin({ key }) {
  if (!board.canBeCarried(key)) return select(key, { focus: true });
  hand.pickUp(key);
  return element("span", `chip ${board.colourOf(key)}`, board.about(key).title);
}

function nearestMark(spot, grip) {
  const distance = (mark) =>
    Math.abs(spot.minute - grip - mark.at) * spot.pixels - SNAP_PX * (mark.cost === 0);
  const marks = hand.carried.marks.filter((mark) => mark.day === spot.day);
  return marks.sort((a, b) => distance(a) - distance(b))[0] ?? null;
}

const hasRow = (key, row) =>
  board.rowsOf(key).some(([top, height]) => Math.floor(top) <= row && row < top + height - 0.01);

// In a chart, that is the same course in another row. Elsewhere a meeting has a handle for it.
function partnerAt(key, under, spot) {
  const other = board.keyAt(under);
  if (!other || ![key, other].every(hand.canBeSwapped) || board.sameKey(key, other)) return null;
  const isMeant = board.isChart()
    ? other.course === key.course && !hasRow(key, spot.row)
    : under.matches(".swap");
  return isMeant ? other : null;
}

function aim(drag) {
  scrollAtEdges(board.week(), drag.at, board.week().getBoundingClientRect());
  const under = document.elementFromPoint(drag.at.clientX, drag.at.clientY);
  const spot = board.spotAt(drag.at);
  // A chip is for whichever class has the row.
  const classes = (board.isChart() && spot && board.about(drag.key).chip?.classes) || [];
  const taker = classes.find(({ key }) => hasRow(key, spot.row))?.key;
  if (taker && !board.sameKey(taker, drag.key)) return hand.pickUp((drag.key = taker));

  const other = spot && partnerAt(drag.key, under, spot);
  const grip = under?.closest(".lane") ? 0 : drag.grip;
  const mark = other ? null : (listedMark(under) ?? (spot && nearestMark(spot, grip)));
  drag.held.hidden = Boolean(spot && mark);
  if (mark === hand.aimed && board.sameKey(other, drag.other)) return;
  drag.other = other;
  hand.aim(mark);
  if (other) lanes.previewSwap(other);
}

function drop(drag, options) {
  if (drag.other) hand.swap(drag.key, drag.other, options);
  else hand.putDown(hand.aimed, options);
}

function hover(event) {
  const spot = board.spotAt(event);
  const mark = spot && nearestMark(spot, 0);
  if (mark && mark !== hand.aimed) hand.aim(mark);
}

function click(event, options) {
  if (!event.target.closest("#sheet")) return;
  const spot = board.spotAt(event);
  if (hand.carried && spot) return hand.putDown(nearestMark(spot, 0), options);
  const key = keyOfPressed(event.target);
  if (hand.swapping) {
    hand.swap(hand.swapping, key, options);
  } else if (key && (event.target.closest(".chip") || event.detail === 2)) {
    hand.pickUpAndAim(key);
  } else {
    hand.putBack();
  }
  select(key, { focus: true });
}

export const listenToPointer = () => listenToDrags(hand, { press, begin, aim, drop, hover, click });
