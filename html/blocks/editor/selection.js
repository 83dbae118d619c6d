// The chosen unit or row: its marks, its tray, and the one stop of the Tab key in the timetable.

import { all, byId, markOnly } from "../../editor/dom.js";
import * as board from "./board.js";

export let selected = { group: 0 };

const listeners = [];

export function onSelection(listener) {
  listeners.push(listener);
}

export function select(key, { focus = false } = {}) {
  selected = key;
  const kind = board.kindOf(key);
  const row = board.rowOf(key.group);
  const bars = board.barsOf(key);
  const chip = kind === "open" ? board.chipOf(key.practical) : null;
  const stop = bars[0] ?? row.querySelector(".group");

  showTray(key.group);
  markOnly("current", [row]);
  markOnly("selected", [...bars, chip]);
  board.markLoads(kind === "group" ? null : board.nameOf(key));
  for (const old of all("tbody [tabindex='0']", board.timetable)) old.tabIndex = -1;
  stop.tabIndex = 0;
  if (focus) (chip ?? stop).focus();
  for (const listener of listeners) listener(key);
}

function showTray(group) {
  const { open, may, instead } = board.trayOf(group);
  byId("tray-group").textContent = board.rowOf(group).dataset.title;
  byId("tray-open").hidden = open.length === 0;
  byId("tray-done").hidden = open.length > 0;
  byId("tray-may").hidden = may.length === 0;
  byId("tray-instead").hidden = instead.length === 0;
  all(".chip", byId("tray")).forEach((chip, practical) => {
    const due = open.filter((other) => other === practical).length;
    chip.hidden = !due && !may.includes(practical) && !instead.includes(practical);
    chip.textContent = due > 1 ? `${chip.dataset.name} ×${due}` : chip.dataset.name;
    chip.classList.toggle("may", may.includes(practical));
    chip.classList.toggle("instead", instead.includes(practical));
  });
}

const middle = (target) => {
  const box = target.getBoundingClientRect();
  return box.left + box.width / 2;
};

const stopsOf = (group) => all(".group, .unit", board.rowOf(group));

function currentStop() {
  return board.barsOf(selected)[0] ?? stopsOf(selected.group)[0];
}

/** Go so many units along the row. */
export function stepAlong(steps) {
  const stops = stopsOf(selected.group).filter(
    (stop) => stop.matches(".group") || stop === board.barsOf(board.keyAt(stop))[0],
  );
  const next = Math.max(0, Math.min(stops.length - 1, stops.indexOf(currentStop()) + steps));
  select(board.keyAt(stops[next]), { focus: true });
}

/** Go so many rows down, to the unit that is nearest in time. */
export function stepDown(steps) {
  const last = all("[data-group]", board.timetable).length - 1;
  const group = Math.max(0, Math.min(last, selected.group + steps));
  const [name, ...bars] = stopsOf(group);
  const x = middle(currentStop());
  bars.sort((a, b) => Math.abs(middle(a) - x) - Math.abs(middle(b) - x));
  const next = currentStop().matches(".group") ? name : (bars[0] ?? name);
  select(board.keyAt(next), { focus: true });
}
