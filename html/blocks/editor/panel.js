// The panel beside the timetable: the chosen unit, what can be done with it, and its places.

import { all, byId } from "../../editor/dom.js";
import { listMarks } from "../../editor/marks.js";
import { forgetPlaces, onPlaces } from "../../editor/places.js";
import * as board from "./board.js";
import * as hand from "./hand.js";
import * as lanes from "./lanes.js";
import { onSelection, select, selected } from "./selection.js";

function showSelection(key) {
  const kind = board.kindOf(key);
  const group = board.rowOf(key.group).dataset.title;
  const name = kind === "group" ? group : `${board.nameOf(key)}, ${group}`;
  byId("selected-name").textContent = name;
  byId("selected-where").textContent = board.barsOf(key)[0]?.dataset.where ?? "";
  for (const part of all("[data-for]")) part.hidden = !part.dataset.for.split(" ").includes(kind);
  if (board.canBeCarried(key)) showPlaces(board.placesOf(key));
  else forgetPlaces();
}

function showPlaces(places) {
  const { key, ranked, blocked, marks } = places;
  const handlers = {
    show(mark) {
      if (hand.carried) return hand.aim(mark);
      lanes.preview(key, mark);
      places.want(mark);
    },
    hide: () => hand.carried || lanes.clearPreview(),
    choose(mark, options) {
      select(key, { focus: true });
      hand.putDown(key, mark, options);
    },
  };
  const words = ({ when, spot }, note) => [when, spot.site ? `${spot.site} · ${note}` : note];
  byId("nowhere").hidden = ranked.length > 0 || marks.length === 0;
  listMarks(byId("possible"), ranked, (mark) => words(mark, mark.verdict), handlers);
  listMarks(byId("impossible"), blocked, (mark) => words(mark, mark.details[0]), handlers);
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
