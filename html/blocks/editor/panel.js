// The panel beside the timetable: the chosen unit, what can be done with it, and its places.

import { all, byId, element } from "../../editor/dom.js";
import * as board from "./board.js";
import * as hand from "./hand.js";
import * as lanes from "./lanes.js";
import { forgetPlaces, onPlaces, placesOf } from "./places.js";
import { onSelection, select, selected } from "./selection.js";

const items = new WeakMap();

function showSelection(key) {
  const kind = board.kindOf(key);
  const group = board.rowOf(key.group).dataset.title;
  const name = kind === "group" ? group : `${board.nameOf(key)}, ${group}`;
  byId("selected-name").textContent = name;
  byId("selected-where").textContent = board.barsOf(key)[0]?.dataset.where ?? "";
  for (const part of all("[data-for]")) part.hidden = !part.dataset.for.split(" ").includes(kind);
  if (board.canBeCarried(key)) showPlaces(placesOf(key));
  else forgetPlaces();
}

function showPlaces(places) {
  const { ranked, blocked, marks } = places;
  byId("nowhere").hidden = ranked.length > 0 || marks.length === 0;
  fill(
    byId("possible"),
    ranked.map((mark) => item(places, mark, mark.verdict)),
  );
  fill(
    byId("impossible"),
    blocked.map((mark) => item(places, mark, mark.details[0])),
  );
}

// A list keeps its order while it is in use, so that nothing slips from under the pointer.
function fill(list, wanted) {
  const inUse = list.matches(":hover, :focus-within");
  const same = wanted.length > 0 && wanted.every((entry) => entry.parentNode === list);
  if (!(inUse && same)) list.replaceChildren(...wanted);
}

function item(places, mark, note) {
  if (!items.has(mark)) items.set(mark, element("li", "", placeButton(places, mark)));
  const [sign, text] = items.get(mark).firstChild.children;
  lanes.paintSign(sign, mark);
  text.replaceChildren(
    mark.when,
    element("small", "", mark.site ? `${mark.site} · ${note}` : note),
  );
  return items.get(mark);
}

function placeButton(places, mark) {
  const button = element("button", "link place", element("span", ""), element("span", ""));
  function show() {
    if (hand.carried) return hand.aim(mark);
    lanes.preview(places.key, mark);
    places.want(mark);
  }
  const hide = () => hand.carried || lanes.clearPreview();
  for (const name of ["pointerenter", "focus"]) button.addEventListener(name, show);
  for (const name of ["pointerleave", "blur"]) button.addEventListener(name, hide);
  button.addEventListener("click", (event) => {
    select(places.key, { focus: true });
    hand.putDown(places.key, mark, { alone: event.shiftKey });
  });
  return button;
}

const actions = {
  move: () => hand.pickUpAndAim(selected),
  swap: hand.beginSwap,
  pin: hand.togglePin,
  remove: hand.remove,
};

export function setUpPanel() {
  onSelection(showSelection);
  onPlaces(showPlaces);
  for (const button of all("[data-do]")) {
    button.addEventListener("click", () => {
      select(selected, { focus: true });
      actions[button.dataset.do]();
    });
  }
}
