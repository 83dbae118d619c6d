// The mouse: dragging a unit or a chip of the tray, and clicking instead of dragging.

import { byId, element } from "../../editor/dom.js";
import * as board from "./board.js";
import * as hand from "./hand.js";
import * as lanes from "./lanes.js";
import { select, selected } from "./selection.js";

const LEAST_DRAG_PX = 5;
const EDGE_PX = 36;
const SCROLL_PX = 10;

let press = null;
let justDragged = false;

function keyOfPressed(target) {
  const chip = target.closest(".chip");
  return chip
    ? { group: selected.group, practical: Number(chip.dataset.practical) }
    : board.keyAt(target);
}

function onDown(event) {
  justDragged = false;
  const source = event.target.closest("#timetable .unit, #tray .chip");
  // A finger scrolls. It moves a unit by tapping.
  if (!source || event.button !== 0 || event.pointerType === "touch" || hand.swapping) return;
  const key = keyOfPressed(source);
  const bar = board.barsOf(key)[0];
  const grip = bar === source ? event.clientX - bar.getBoundingClientRect().left : null;
  press = { key, grip, from: event, at: event, held: null, other: null };
}

function onMove(event) {
  if (!press) {
    const mark = hand.carried && lanes.markOf(event.target);
    if (mark && mark !== hand.aimed) hand.aim(mark);
    return;
  }
  press.at = event;
  const distance = Math.hypot(
    event.clientX - press.from.clientX,
    event.clientY - press.from.clientY,
  );
  if (!press.held && distance >= LEAST_DRAG_PX) beginDrag();
}

function beginDrag() {
  const { key } = press;
  if (!board.canBeCarried(key)) {
    press = null;
    return select(key, { focus: true });
  }
  press.held = element("span", `chip ${board.colourOf(key.practical)}`, board.nameOf(key));
  press.held.id = "held";
  document.body.append(press.held);
  // A chip may be on its way to any row, so the rows must stay where they are.
  hand.pickUp(key, { keepRows: board.kindOf(key) === "open" });
  follow(press);
}

// Once a frame, since places arrive and the grid scrolls while the pointer rests.
function follow(drag) {
  if (drag !== press) return;
  if (!hand.carried) return endDrag();
  drag.held.style.translate = `${drag.at.clientX + 10}px ${drag.at.clientY - 34}px`;
  scrollAtEdges(drag.at);
  aimByPointer(drag);
  drag.held.hidden = Boolean(hand.aimed?.columns);
  requestAnimationFrame(() => follow(drag));
}

function scrollAtEdges({ clientX: x, clientY: y }) {
  const box = board.timetable.getBoundingClientRect();
  const corner = board.timetable.querySelector("thead th").getBoundingClientRect();
  if (x < box.left || x > box.right || y < corner.bottom || y > box.bottom) return;
  const push = (at, low, high) =>
    SCROLL_PX * (Number(at > high - EDGE_PX) - Number(at < low + EDGE_PX));
  board.timetable.scrollBy(
    push(x, corner.right, box.right),
    push(y, corner.bottom - 24, box.bottom + 24),
  );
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
    lane ? lane.contains(lanes.signOf(mark)) : !own || grip === null || mark.site === own.site;
  const distance = (mark) => {
    const box = lanes.signOf(mark).getBoundingClientRect();
    return Math.abs(at.clientX - box.left - (lane || grip === null ? box.width / 2 : grip));
  };
  const dearness = (mark) => mark.cost ?? Number.MAX_SAFE_INTEGER;
  const measured = marks.filter(inLine).map((mark) => [distance(mark), mark]);
  measured.sort(([a, one], [b, other]) => a - b || dearness(one) - dearness(other));
  return measured[0]?.[1] ?? null;
}

function endDrag() {
  press?.held?.remove();
  press = null;
}

async function onUp(event) {
  const drag = press;
  endDrag();
  if (!drag?.held) return;
  justDragged = true;
  drag.at = event;
  // A quick hand lets go before the places have come, or over another group's row.
  for (let places = null; hand.carried && places !== hand.carried; aimByPointer(drag)) {
    places = hand.carried;
    await places.ready;
    if (!hand.carried) return;
  }
  const options = { alone: event.shiftKey };
  select(drag.key, { focus: true });
  if (drag.other) hand.swap(drag.key, drag.other, options);
  else hand.putDown(drag.key, hand.aimed, options);
}

function onClick(event) {
  if (justDragged) return (justDragged = false);
  const options = { alone: event.shiftKey };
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

export function listenToPointer() {
  byId("sheets").addEventListener("pointerdown", onDown);
  byId("sheets").addEventListener("click", onClick);
  addEventListener("pointermove", onMove);
  addEventListener("pointerup", onUp);
  addEventListener("pointercancel", () => press?.held && hand.putBack());
}
