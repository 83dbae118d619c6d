// Draws the places of a meeting in a lane along each day, and what would happen at one of them.

import { all, byId, element, markOnly } from "../../editor/dom.js";
import { hideTip, paintSign, showTip } from "../../editor/marks.js";
import * as board from "./board.js";

const LEAST_SIGN_PX = 12;

/** Neighbouring starts that say the same, as lists of marks. */
export function runsOf(marks, saying = (mark) => mark.sign) {
  const runs = [];
  for (const mark of marks) {
    const last = runs.at(-1)?.at(-1);
    if (last?.day === mark.day && saying(last) === saying(mark)) runs.at(-1).push(mark);
    else runs.push([mark]);
  }
  return runs;
}

export function drawLanes({ marks }) {
  removeLanes();
  const step = Number(board.week().dataset.stepMinutes);
  const lanes = board.tracks().map((track) => board.addTo(track, "lane"));
  for (const run of runsOf(marks)) {
    const sign = paintSign(element("span", ""), run[0]);
    sign.style.setProperty("--cost", run[0].cost);
    lanes[run[0].day].append(board.putAt(sign, run[0].at, run.length * step));
  }
  const isCramped = (sign) => Math.min(sign.offsetWidth, sign.offsetHeight) < LEAST_SIGN_PX;
  for (const sign of all(".lane .sign").filter(isCramped)) sign.textContent = "";
  board.week().classList.add("carrying");
}

export function removeLanes() {
  for (const lane of all(".lane")) lane.remove();
  board.week()?.classList.remove("carrying");
}

function addGhosts(key, { day, at, minutes }, classes) {
  if (!board.about(key)) return [];
  const track = board.tracks()[day];
  return (board.isChart() ? board.rowsOf(key) : [[0, 1]]).map(([top, height]) => {
    const ghost = board.addTo(track, `ghost ${board.colourOf(key)} ${classes}`);
    ghost.style.setProperty("--top", top);
    ghost.style.setProperty("--height", height);
    return board.putAt(ghost, at, minutes);
  });
}

/** Show the meeting at the mark, who would give way, and where they would go. */
export function preview(key, mark) {
  clearPreview();
  for (const move of mark.moves) addGhosts(move.key, move, "");
  const [ghost] = addGhosts(key, mark, `own ${mark.state}`);
  board.markMeetings("giving-way", [...mark.inTheWay, ...mark.moves.map((move) => move.key)]);
  if (!ghost) return null;
  if (!board.isChart()) ghost.append(mark.when);
  const overIt = board.isChart() ? all(".lane .sign", ghost.parentNode) : [];
  showTip([ghost, ...overIt], `${mark.where}: ${mark.verdict}`, mark.details);
  return ghost;
}

export function previewSwap(other) {
  clearPreview();
  board.markMeetings("giving-way", [other]);
  const heading = byId("swap-tip").content.textContent;
  showTip(board.elementsOf(other), heading, [board.about(other).title]);
}

export function clearPreview() {
  for (const ghost of all(".ghost")) ghost.remove();
  markOnly("giving-way", []);
  hideTip();
}
