// The timetable and the loads as elements. A key is {group, practical}, in numbers, and for a
// placed repeat also `on`, its start. Without a practical it stands for the group's whole row.

import { all, byId, markOnly } from "../../editor/dom.js";
import { placesOf as anyPlacesOf } from "../../editor/places.js";

export const timetable = byId("timetable").querySelector(".grid");
const loads = byId("loads").querySelector(".grid");
const loadOwners = JSON.parse(byId("loads").dataset.practicals);

export const rowOf = (group) => byId(`row-${group}`);

/** A unit that spans a break has several bars. */
export const barsOf = ({ group, practical, on }) =>
  all(`.unit[data-practical="${practical}"]`, rowOf(group)).filter((bar) => bar.dataset.on === on);

export const chipOf = (practical) => byId("tray").querySelector(`[data-practical="${practical}"]`);

export const nameOf = ({ practical }) => chipOf(practical).dataset.name;

export const trayOf = (group) => JSON.parse(rowOf(group).dataset.tray);

export const colourOf = (practical) =>
  [...chipOf(practical).classList].find((name) => /^c\d+$/.test(name));

export const sameKey = (a, b) => ["group", "practical", "on"].every((f) => a?.[f] === b?.[f]);

/** "group", "open", or how the unit is held: "loose", "placed", "pinned", "fixed", "begun". */
export function kindOf(key) {
  if (key.practical === undefined) return "group";
  return barsOf(key)[0]?.dataset.hold ?? "open";
}

export const canBeCarried = (key) => ["open", "loose", "placed"].includes(kindOf(key));

export const placesOf = ({ group, practical, on }) =>
  anyPlacesOf({ group, practical, on }, { unasked: 40 });

/** The key of the unit or row that an element of the timetable is in. */
export function keyAt(target) {
  const row = target?.closest("[data-group]");
  if (!row) return null;
  const bar = target.closest(".unit");
  const group = Number(row.dataset.group);
  return bar ? { group, practical: Number(bar.dataset.practical), on: bar.dataset.on } : { group };
}

export const markUnits = (className, keys) => markOnly(className, keys.flatMap(barsOf));

export function markLoads(name) {
  const rows = all("tbody tr", loads).filter((_, n) => name && loadOwners[n] === name);
  markOnly("concerned", rows);
  const top = rows[0]?.offsetTop ?? loads.scrollTop;
  const bottom = top + (rows[0]?.offsetHeight ?? 0);
  if (top < loads.scrollTop || bottom > loads.scrollTop + loads.clientHeight) loads.scrollTop = top;
}

/** Put the pieces that the server has rendered in the place of the old ones. */
export function replacePieces(pieces) {
  const loadRows = all("tbody tr", loads);
  for (const [id, html] of Object.entries(pieces)) {
    const old = id.startsWith("load-") ? loadRows[Number(id.slice("load-".length))] : byId(id);
    old.outerHTML = html.trim();
  }
}

export function scrollTogether() {
  for (const [one, other] of [
    [timetable, loads],
    [loads, timetable],
  ]) {
    one.addEventListener("scroll", () => {
      if (Math.abs(other.scrollLeft - one.scrollLeft) >= 1) other.scrollLeft = one.scrollLeft;
    });
  }
}
