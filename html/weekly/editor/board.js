// The week on show, as elements. A key is {course, class}, in numbers, and for a placed meeting of
// a class that has several also `on`. A semester is a chart with the time across, and every
// other week has the time down.

import { all, byId, element, markOnly } from "../../editor/dom.js";
import { placesOf as anyPlacesOf } from "../../editor/places.js";

const idOf = (key) => (key ? `${key.course} ${key.class} ${key.on ?? ""}` : "");

export const sameKey = (a, b) => idOf(a) === idOf(b);

// By the id of its key: what the server says about a meeting, and its `elements` or its `chip`.
let parts = new Map();

export function showSheet(html) {
  const { scrollLeft = 0, scrollTop = 0 } = week() ?? {};
  byId("sheet").innerHTML = html;
  week().scrollTo(scrollLeft, scrollTop);
  for (const [day, at, minutes] of JSON.parse(week().dataset.closed)) {
    const closed = putAt(addTo(tracks()[day], "closed"), at, minutes);
    tracks()[day].prepend(closed);
  }
  parts = new Map();
  for (const chip of chips()) {
    chip.classes = JSON.parse(chip.dataset.classes);
    for (const about of chip.classes) parts.set(idOf(about.key), { ...about, elements: [], chip });
  }
  for (const shown of all("[data-about]", week())) {
    const about = JSON.parse(shown.dataset.about);
    if (!parts.has(idOf(about.key))) parts.set(idOf(about.key), { ...about, elements: [] });
    parts.get(idOf(about.key)).elements.push(shown);
    shown.key = about.key;
  }
}

export const week = () => byId("week");
export const chips = () => all("#tray .chip");
export const isChart = () => Boolean(week().querySelector(".chart"));

/** One for each day: the element that its meetings are in. */
export const tracks = () => all(".day > :is(ol, p, .bars)", week());

export const about = (key) => parts.get(idOf(key));

/** In a chart, a meeting of groups that are not neighbours has several. */
export const elementsOf = (key) => about(key)?.elements ?? [];

export const elementsOfCourse = (course) =>
  all("[data-about]", week()).filter((shown) => shown.key.course === course);

export const colourOf = (key) => (about(key).chip ?? elementsOf(key)[0]).dataset.colour;

/** "none", "open", or how the meeting is held: "loose", "placed", "pinned", "fixed". */
export function kindOf(key) {
  if (!about(key)) return "none";
  return elementsOf(key)[0]?.dataset.hold ?? "open";
}

export const canBeCarried = (key) => ["open", "loose", "placed", "fixed"].includes(kindOf(key));

export const keyAt = (target) => target?.closest("[data-about]")?.key;

export const markMeetings = (className, keys) => markOnly(className, keys.flatMap(elementsOf));

/** In the week of a room, only that room is offered. */
export const placesOf = ({ course, class: number, on }) =>
  anyPlacesOf({ course, class: number, on }, { within: { room: week().dataset.room } });

/** [top, height] in rows for each stretch of a chart that the meeting has, or would have. */
export function rowsOf(key) {
  const { rows, elements } = about(key);
  const of = (shown, name) => Number(shown.parentNode.style.getPropertyValue(name));
  if (rows) return rows.map((row) => [row, 1]);
  return elements.map((shown) => [of(shown, "--top"), of(shown, "--height")]);
}

/** What is drawn into a day is for the eye alone. The tip and the panel say the same in words. */
export function addTo(track, className) {
  const made = element(track.matches("p") ? "span" : "li", className);
  made.ariaHidden = "true";
  return track.appendChild(made);
}

/** Give an element this stretch of the day. */
export function putAt(made, at, minutes) {
  made.style.setProperty("--at", at - week().dataset.opens);
  made.style.setProperty("--for", minutes);
  return made;
}

/** The day, the minute and in a chart the row under the pointer, and the pixels of a minute. */
export function spotAt({ clientX: x, clientY: y }) {
  const under = document.elementFromPoint(x, y)?.closest("#week .day");
  const day = tracks().findIndex((track) => track.parentNode === under);
  if (day < 0) return null;
  const box = tracks()[day].getBoundingClientRect();
  const [offset, length] = isChart() ? [x - box.left, box.width] : [y - box.top, box.height];
  const pixels = length / week().dataset.minutes;
  const rows = under.querySelector(".rows")?.children.length ?? 0;
  const row = Math.floor(((y - box.top) / box.height) * rows);
  return { day, minute: Number(week().dataset.opens) + offset / pixels, row, pixels };
}
