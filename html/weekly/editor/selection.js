// The chosen meeting, and the one stop of the Tab key in the week.

import { all, markOnly } from "../../editor/dom.js";
import * as board from "./board.js";

/** A key, or null. */
export let selected = null;

const listeners = [];

export function onSelection(listener) {
  listeners.push(listener);
}

export function select(key, { focus = false } = {}) {
  const about = board.about(key);
  selected = about ? key : null;
  const [first] = board.elementsOf(key);
  markOnly("selected", [...board.elementsOf(key), about?.chip]);
  for (const old of all("[tabindex='0']", board.week())) old.tabIndex = -1;
  board.week().tabIndex = first ? -1 : 0;
  if (first) first.tabIndex = 0;
  if (focus) (first ?? about?.chip ?? board.week()).focus();
  for (const listener of listeners) listener(selected);
}

/** Go to the nearest meeting in a direction. One that is in line counts as nearer. */
export function stepTowards(right, down) {
  const shown = all("[data-about]", board.week());
  const from = board.elementsOf(selected)[0]?.getBoundingClientRect();
  if (!from) return select(shown[0]?.key, { focus: true });
  const [low, high] = right ? ["left", "right"] : ["top", "bottom"];
  const [near, far] = right ? ["top", "bottom"] : ["left", "right"];
  const distance = (box) => {
    const ahead = right + down > 0 ? box[low] - from[high] : from[low] - box[high];
    const aside = Math.max(0, box[near] - from[far] + 4, from[near] - box[far] + 4);
    return ahead < -2 ? Infinity : ahead + 8 * aside + Math.abs(box[near] - from[near]) / 100;
  };
  const [best] = shown
    .filter((one) => !board.sameKey(one.key, selected))
    .map((one) => [distance(one.getBoundingClientRect()), one])
    .sort(([a], [b]) => a - b);
  if (best?.[0] < Infinity) select(best[1].key, { focus: true });
}
