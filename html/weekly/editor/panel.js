// The panel beside the week: the chosen meeting, what can be done with it, and its places.

import { all, byId, element } from "../../editor/dom.js";
import { listMarks } from "../../editor/marks.js";
import { forgetPlaces, onPlaces } from "../../editor/places.js";
import * as board from "./board.js";
import { choose, shownSheet, titleOf } from "./chooser.js";
import * as hand from "./hand.js";
import { runsOf } from "./lanes.js";
import { onSelection, select, selected } from "./selection.js";

const MOST_LISTED = 30;

const handlers = {
  show: hand.aim,
  hide: () => hand.carried || hand.aim(null),
  choose: hand.putDown,
};

function showSelection(key) {
  const kind = board.kindOf(key);
  const { title = "", where = "", sheets = [], chip } = board.about(key) ?? {};
  byId("selected-name").textContent = title;
  byId("selected-where").textContent = where;
  for (const part of all("[data-for]")) part.hidden = !part.dataset.for.split(" ").includes(kind);
  const elsewhere = sheets.filter((sheet) => sheet !== shownSheet());
  byId("owners").replaceChildren(...elsewhere.map(sheetButton));
  if (chip) listClasses(chip.classes);
  if (!board.canBeCarried(key)) return forgetPlaces();
  const places = board.placesOf(key);
  showPlaces(places);
  if (kind !== "open") places.variantsReady ??= fetchVariants(places);
}

function sheetButton(sheet) {
  const button = element("button", "link", titleOf(sheet));
  button.addEventListener("click", () => choose(sheet, selected));
  return button;
}

function listClasses(classes) {
  const option = ({ title, key }) => new Option(title, "", false, board.sameKey(key, selected));
  byId("class").replaceChildren(...classes.map(option));
  byId("class").parentNode.hidden = classes.length < 2;
}

// After the marks, so that those need not wait.
async function fetchVariants(places) {
  await places.ready;
  if (!board.sameKey(places.key, selected)) return;
  places.variants = (await places.ask({ variants: true }))?.marks;
  if (board.sameKey(places.key, selected)) showPlaces(places);
}

// Of neighbouring starts that say the same, the lists have only the first.
function showPlaces({ marks, ranked, blocked, variants, hasNone }) {
  const heads = new Set(runsOf(marks, (mark) => mark.state + mark.inTheWay.length).map(([m]) => m));
  const times = ranked.filter((mark) => heads.has(mark)).slice(0, MOST_LISTED);
  const barred = runsOf(blocked, (mark) => mark.details[0]).map(([head]) => head);
  byId("nowhere").hidden = times.length > 0 || marks.length === 0;
  byId("too-long").hidden = !hasNone;
  listMarks(byId("possible"), times, (mark) => [mark.where, mark.verdict], handlers);
  listMarks(byId("impossible"), barred, (mark) => [mark.when, mark.details[0]], handlers);

  const [here] = variants ?? [];
  const inItsWeeks = (mark) => mark.weeks === here.weeks;
  const cost = (mark) => mark.cost ?? Number.MAX_SAFE_INTEGER;
  const rooms = variants?.filter(inItsWeeks).sort((a, b) => cost(a) - cost(b)) ?? [];
  const weeks = variants?.filter((mark) => !inItsWeeks(mark)) ?? [];
  const others = rooms.filter((mark) => mark !== here);
  listVariants("rooms", others, (mark) => mark.spot.room);
  listVariants("weeks", weeks, (mark) => mark.weeks);
}

function listVariants(id, marks, heading) {
  const note = (mark) => (mark.state === "blocked" ? mark.details[0] : mark.verdict);
  byId(id).parentNode.hidden = marks.length === 0;
  listMarks(byId(id), marks, (mark) => [heading(mark), note(mark)], handlers);
}

/** Put the focus into the list of `rooms` or of `weeks`. */
export async function goToList(id) {
  if (!board.canBeCarried(selected)) return;
  hand.putBack();
  await board.placesOf(selected).variantsReady;
  byId(id).querySelector("button")?.focus();
}

const actions = {
  move: () => hand.pickUpAndAim(selected),
  swap: hand.beginSwap,
  pin: () => hand.togglePin(),
  remove: () => hand.remove(),
  pinCourse: ({ course }) => hand.togglePin({ course }, board.elementsOfCourse(course)),
  clearCourse: ({ course }) => hand.remove({ course }),
};

export function setUpPanel() {
  onSelection(showSelection);
  onPlaces(showPlaces);
  for (const button of all("[data-do]")) {
    button.addEventListener("click", () => {
      select(selected, { focus: true });
      actions[button.dataset.do](selected);
    });
  }
  byId("class").addEventListener("change", ({ target }) => {
    hand.putBack();
    select(board.about(selected).chip.classes[target.selectedIndex].key);
  });
}
