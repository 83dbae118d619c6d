// What the planner is in the middle of: carrying a unit to a place, or choosing one to swap with.

import { byId } from "../../editor/dom.js";
import { takeStep } from "../../editor/server.js";
import * as board from "./board.js";
import * as lanes from "./lanes.js";
import { onPlaces, placesOf } from "./places.js";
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
  const places = (carried = placesOf(key));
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
    sites ? mark.start === from.start : mark.site === from.site,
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

const makesRoom = (alone) => byId("make-room").checked && !alone;

/** Others move at once only if the tip has listed them all. Else the server lists them. */
export function putDown(key, mark, { alone = false } = {}) {
  const shown = mark === aimed && mark?.listed;
  putBack();
  if (!mark || mark.state === "here" || mark.state === "taken") return;
  const makeRoom = mark.state === "moves" ? makesRoom(alone) : mark.state === "blocked";
  const { start, site } = mark;
  return takeStep({ step: "place", ...key, start, site, makeRoom, shown });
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
  return takeStep({ step: "swap", ...one, other, makeRoom: makesRoom(alone) });
}

export function togglePin() {
  putBack();
  const isRow = board.kindOf(selected) === "group";
  const bars = isRow
    ? [...board.rowOf(selected.group).querySelectorAll(".unit")]
    : board.barsOf(selected);
  const someFree = bars.some((bar) => ["loose", "placed"].includes(bar.dataset.hold));
  if (bars.length) return takeStep({ step: someFree ? "pin" : "unpin", ...selected });
}

export function remove() {
  putBack();
  if (board.kindOf(selected) !== "open") return takeStep({ step: "remove", ...selected });
}
