// Draws the places of a unit in lanes under its row, and what would happen at one of them.

import { all, byId, element, markOnly } from "../../editor/dom.js";
import { hideTip, paintSign, showTip } from "../../editor/marks.js";
import * as board from "./board.js";

const signs = new Map();

export const signOf = (mark) => signs.get(mark);

export const markOf = (sign) => [...signs].find(([, drawn]) => drawn === sign)?.[0];

export function drawLanes(places, inRow) {
  if (inRow) addLaneInRow(places);
  else if (!signs.has(places.marks[0])) addLanes(places);
  for (const [mark, sign] of signs) paintSign(sign, mark);
}

function addSign(mark, track) {
  const sign = element("span", "");
  sign.style.gridColumn = mark.at;
  signs.set(mark, sign);
  track.append(sign);
}

// One lane over the row itself, with the best site for each start.
function addLaneInRow({ key, marks, ranked }) {
  const best = new Map();
  for (const mark of [...ranked, ...marks]) {
    if (!best.has(mark.spot.start)) best.set(mark.spot.start, mark);
  }
  if ([...best.values()].every((mark) => signs.has(mark))) return;
  removeLanes();
  const lane = element("div", "lane track");
  lane.ariaHidden = "true";
  for (const start of [...best.keys()].sort()) addSign(best.get(start), lane);
  board.rowOf(key.group).querySelector("td").append(lane);
}

function addLanes({ key, marks }) {
  removeLanes();
  const tracks = new Map();
  for (const mark of marks) {
    if (!tracks.has(mark.spot.site)) tracks.set(mark.spot.site, element("div", "track"));
    addSign(mark, tracks.get(mark.spot.site));
  }
  const name = board.nameOf(key);
  const lanes = [...tracks].map(([site, track]) => {
    const lane = element("tr", "lane", element("th", "", site ?? name), element("td", "", track));
    lane.ariaHidden = "true"; // The tip and the panel say the same in words.
    return lane;
  });
  board.rowOf(key.group).after(...lanes);
}

export function removeLanes() {
  signs.clear();
  for (const lane of all(".lane")) lane.remove();
}

function addGhost({ group, practical }, columns, classes = "") {
  const ghost = element("span", `ghost ${board.colourOf(practical)} ${classes}`);
  ghost.style.gridColumn = columns;
  board.rowOf(group).querySelector(".track").append(ghost);
  return ghost;
}

/** Show the unit at the mark, who would give way, and where they would go. */
export function preview(key, mark) {
  clearPreview();
  if (mark.columns) addGhost(key, mark.columns, `own ${mark.state}`).append(board.nameOf(key));
  for (const move of mark.moves) if (move.columns) addGhost(move, move.columns);
  board.markUnits("giving-way", [...mark.moves, ...mark.pins]);
  markOnly("aimed", [signOf(mark)]);
  const where = mark.spot.site ? `${mark.when}, ${mark.spot.site}` : mark.when;
  if (signOf(mark)) showTipAt(signOf(mark), `${where}: ${mark.verdict}`, mark.details);
}

export function previewSwap(other) {
  clearPreview();
  board.markUnits("giving-way", [other]);
  showTipAt(board.barsOf(other)[0], byId("swap-tip").content.textContent, []);
}

export function clearPreview() {
  for (const ghost of all(".ghost")) ghost.remove();
  markOnly("giving-way", []);
  markOnly("aimed", []);
  hideTip();
}

const showTipAt = (anchor, ...text) => showTip([anchor, ...all(".current, .lane")], ...text);
