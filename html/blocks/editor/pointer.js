// The mouse: dragging a unit or a chip of the tray, and clicking instead of dragging.

import { element } from "../../editor/dom.js";
import { listenToDrags, scrollAtEdges } from "../../editor/dragging.js";
import * as board from "./board.js";
import * as hand from "./hand.js";
import * as lanes from "./lanes.js";
import { select, selected } from "./selection.js";

function keyOfPressed(target) {
  const chip = target.closest(".chip");
  return chip
    ? { group: selected.group, practical: Number(chip.dataset.practical) }
    : board.keyAt(target);
}

function press(event) {
  const source = event.target.closest("#timetable .unit, #tray .chip");
  if (!source) return null;
  const key = keyOfPressed(source);
  const bar = board.barsOf(key)[0];
  const grip = bar === source ? event.clientX - bar.getBoundingClientRect().left : null;
  return { key, grip, other: null };
}

function hover({ target }) {
  const mark = lanes.markOf(target);
  if (mark && mark !== hand.aimed) hand.aim(mark);
}

function begin({ key }) {
  if (!board.canBeCarried(key)) return select(key, { focus: true });
  // A chip may be on its way to any row, so the rows must stay where they are.
  hand.pickUp(key, { keepRows: board.kindOf(key) === "open" });
  return element("span", `chip ${board.colourOf(key.practical)}`, board.nameOf(key));
}

function aim(drag) {
  const { right, bottom } = board.timetable.getBoundingClientRect();
  const corner = board.timetable.querySelector("thead th").getBoundingClientRect();
  const box = { left: corner.right, top: corner.bottom, right, bottom };
  scrollAtEdges(board.timetable, drag.at, box);
  aimByPointer(drag);
  drag.held.hidden = Boolean(hand.aimed?.columns);
}

function aimByPointer(drag) {
  const under = document.elementFromPoint(drag.at.clientX, drag.at.clientY);
  const lane = under?.closest(".lane");
  const group = lane ? drag.key.group : board.keyAt(under)?.group;
  const { practical } = drag.key;
  const elsewhere = group !== undefined && group !== drag.key.group;

  if (elsewhere && board.kindOf(drag.key) === "open") {
    // A chip is for whichever row lacks it.
    const { open, may } = board.trayOf(group);
    if ([...open, ...may].includes(practical)) {
      drag.key = { group, practical };
      hand.pickUp(drag.key, { keepRows: true });
    } else if (hand.aimed) {
      hand.aim(null);
    }
    return;
  }
  const other = elsewhere ? board.keyAt(under) : null;
  const partner = other?.practical === practical ? other : null;
  const mark = group === drag.key.group ? nearestMark(drag, lane) : null;
  if (mark === hand.aimed && board.sameKey(partner, drag.other)) return;
  drag.other = partner;
  hand.aim(mark);
  if (partner) lanes.previewSwap(partner);
}

// In a lane the pointer picks the start. In the row, the unit keeps the point where it was gripped.
function nearestMark({ at, grip }, lane) {
  const marks = hand.carried.marks.filter(lanes.signOf);
  const own = hand.aimed ?? marks.find((mark) => mark.state === "here");
  const inLine = (mark) =>
    lane
      ? lane.contains(lanes.signOf(mark))
      : !own || grip === null || mark.spot.site === own.spot.site;
  const distance = (mark) => {
    const box = lanes.signOf(mark).getBoundingClientRect();
    return Math.abs(at.clientX - box.left - (lane || grip === null ? box.width / 2 : grip));
  };
  const dearness = (mark) => mark.cost ?? Number.MAX_SAFE_INTEGER;
  const measured = marks.filter(inLine).map((mark) => [distance(mark), mark]);
  measured.sort(([a, one], [b, other]) => a - b || dearness(one) - dearness(other));
  return measured[0]?.[1] ?? null;
}

function drop(drag, options) {
  select(drag.key, { focus: true });
  if (drag.other) hand.swap(drag.key, drag.other, options);
  else hand.putDown(drag.key, hand.aimed, options);
}

function click(event, options) {
  const mark = hand.carried && lanes.markOf(event.target);
  if (mark) {
    select(hand.carried.key, { focus: true });
    return hand.putDown(hand.carried.key, mark, options);
  }
  const key = keyOfPressed(event.target);
  if (!key) return;
  if (hand.swapping) {
    hand.swap(hand.swapping, key, options);
  } else if (event.target.closest(".chip") || event.detail === 2) {
    hand.pickUpAndAim(key);
  } else {
    hand.putBack();
  }
  select(key, { focus: true });
}

export const listenToPointer = () => listenToDrags(hand, { press, begin, aim, drop, hover, click });
