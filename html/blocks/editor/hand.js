// What the planner is in the middle of: carrying a unit to a place, or choosing one to swap with.

import { byId } from "../../editor/dom.js";
import { onPlaces } from "../../editor/places.js";
import { takeStep } from "../../editor/server.js";
import * as steps from "../../editor/steps.js";
import * as board from "./board.js";
import * as lanes from "./lanes.js";
import { select, selected } from "./selection.js";

/** The places of the unit that is carried, and the one aimed at. */
export let carried = null;
export let aimed = null;
/** The first unit of a swap. */
export let swapping = null;
let inRow = false;

onPlaces((places) => {
  if (places !== carried) return;
  lanes.drawLanes(places, inRow);
  if (aimed) lanes.preview(places.key, aimed);
});

/** With `keepRows`, its places are marked within its row, so that no row shifts. */
export async function pickUp(key, { keepRows = false } = {}) {
  putBack();
  inRow = keepRows;
  select(key);
  if (!board.canBeCarried(key)) return;
  const places = (carried = board.placesOf(key));
  board.markUnits("lifted", [key]);
  await places.ready;
  if (places === carried) lanes.drawLanes(places, inRow);
}

/** Pick up with no pointer to aim by: at the unit's own place, or else at the best. */
export async function pickUpAndAim(key) {
  await pickUp(key);
  if (!carried) return;
  const { marks, ranked } = carried;
  aimInSight(marks.find((mark) => mark.state === "here") ?? ranked[0] ?? marks[0]);
}

export function aim(mark) {
  aimed = mark;
  if (!mark) return lanes.clearPreview();
  lanes.preview(carried.key, mark);
  carried.want(mark);
}

function aimInSight(mark) {
  lanes.signOf(mark)?.scrollIntoView({ block: "nearest", inline: "nearest" });
  aim(mark);
}

/** Aim so many starts later, and so many sites further down. */
export function shiftAim(starts, sites) {
  const { marks } = carried;
  const from = aimed ?? marks[0];
  if (!from) return;
  const line = marks.filter((mark) =>
    sites ? mark.spot.start === from.spot.start : mark.spot.site === from.spot.site,
  );
  const next = line.indexOf(from) + starts + sites;
  aimInSight(line[Math.max(0, Math.min(line.length - 1, next))]);
}

export function putBack() {
  carried = aimed = swapping = null;
  byId("swapping").hidden = true;
  board.markUnits("lifted", []);
  lanes.clearPreview();
  lanes.removeLanes();
}

export function putDown(key, mark, { alone = false } = {}) {
  const wasAimedAt = mark === aimed;
  putBack();
  return steps.place(key, mark, { wasAimedAt, alone });
}

export function beginSwap() {
  putBack();
  if (!["loose", "placed"].includes(board.kindOf(selected))) return;
  swapping = selected;
  byId("swapping").hidden = false;
  board.markUnits("lifted", [swapping]);
}

export function swap(one, other, { alone = false } = {}) {
  putBack();
  if (other.practical === undefined || board.sameKey(one, other)) return;
  return steps.swap(one, other, alone);
}

export function togglePin() {
  putBack();
  const isRow = board.kindOf(selected) === "group";
  const bars = isRow
    ? [...board.rowOf(selected.group).querySelectorAll(".unit")]
    : board.barsOf(selected);
  return steps.togglePin(selected, bars);
}

export function remove() {
  putBack();
  if (board.kindOf(selected) !== "open") return takeStep({ step: "remove", ...selected });
}
