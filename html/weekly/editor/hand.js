// What the planner is in the middle of: carrying a meeting, or choosing one to swap with.

import { byId } from "../../editor/dom.js";
import { onPlaces } from "../../editor/places.js";
import { takeStep } from "../../editor/server.js";
import * as steps from "../../editor/steps.js";
import * as board from "./board.js";
import * as lanes from "./lanes.js";
import { select, selected } from "./selection.js";

/** The places of the meeting that is carried. */
export let carried = null;
/** The mark that is aimed at, be it while carrying or in a list of the panel. */
export let aimed = null;
/** The first meeting of a swap. */
export let swapping = null;

onPlaces((places) => {
  if (places === carried) lanes.drawLanes(places);
  if (aimed) lanes.preview(places.key, aimed);
});

export async function pickUp(key) {
  putBack();
  select(key);
  if (!board.canBeCarried(key)) return;
  const places = (carried = board.placesOf(key));
  board.markMeetings("lifted", [key]);
  await places.ready;
  if (places === carried) lanes.drawLanes(places);
}

/** Pick up with no pointer to aim by: at the meeting's own place, or else at the best. */
export async function pickUpAndAim(key) {
  await pickUp(key);
  if (!carried) return;
  const { marks, ranked } = carried;
  aimInSight(marks.find((mark) => mark.state === "here") ?? ranked[0] ?? marks[0]);
}

export function aim(mark) {
  aimed = mark;
  if (!mark) return lanes.clearPreview();
  board.placesOf(selected).want(mark);
  return lanes.preview(selected, mark);
}

function aimInSight(mark) {
  aim(mark)?.scrollIntoView({ block: "nearest", inline: "nearest" });
  aim(mark); // The tip has to follow.
}

/** Aim so many starts later, and so many days. Every day has the same starts. */
export function shiftAim(starts, days) {
  const { marks } = carried;
  const perDay = marks.filter((mark) => mark.day === 0).length;
  const next = Math.max(0, marks.indexOf(aimed)) + starts + days * perDay;
  aimInSight(marks[next] ?? aimed);
}

export function aimAtNextFree() {
  const heads = lanes.runsOf(carried.marks).map(([head]) => head);
  const free = heads.filter((mark) => mark.state === "free");
  const isLater = (mark) => carried.marks.indexOf(mark) > carried.marks.indexOf(aimed);
  aimInSight(free.find(isLater) ?? free[0] ?? aimed);
}

export function putBack() {
  carried = aimed = swapping = null;
  byId("swapping").hidden = true;
  board.markMeetings("lifted", []);
  lanes.clearPreview();
  lanes.removeLanes();
}

export function putDown(mark, { alone = false } = {}) {
  const wasAimedAt = mark === aimed;
  putBack();
  select(selected, { focus: true });
  return steps.place(selected, mark, { wasAimedAt, alone });
}

export const canBeSwapped = (key) => ["loose", "placed"].includes(board.kindOf(key));

export function beginSwap() {
  putBack();
  if (!canBeSwapped(selected)) return;
  swapping = selected;
  byId("swapping").hidden = false;
  board.markMeetings("lifted", [swapping]);
}

export function swap(one, other, { alone = false } = {}) {
  putBack();
  if (board.elementsOf(other).length && !board.sameKey(one, other)) {
    return steps.swap(one, other, alone);
  }
}

export function togglePin(key = selected, elements = board.elementsOf(key)) {
  putBack();
  return steps.togglePin(key, elements);
}

export function remove(key = selected) {
  putBack();
  if (board.elementsOf(selected).length) return takeStep({ step: "remove", ...key });
}
