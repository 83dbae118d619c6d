// Whose week this tab shows. It stands in the address, so that a reload keeps it.

import { all, byId } from "../../editor/dom.js";
import { inTurn, post } from "../../editor/server.js";
import { showSheet } from "./board.js";

let shown = location.hash.slice(1);
let afterChoice = () => {};

const lists = all("select", byId("chooser"));
const listOf = (noun) => lists.find((list) => list.dataset.noun === noun);
const nounOf = (sheet) => sheet.split("/")[0];

export const titleOf = (sheet) =>
  [...listOf(nounOf(sheet)).options].find((option) => option.value === sheet).text;

export const shownSheet = () => shown;

/** Fetch the week anew. With a key, it is one that has this meeting. */
export async function loadSheet(sheet = shown, key = {}) {
  const answer = await post("sheet", { sheet, ...key });
  if (!answer) return;
  shown = answer.sheet;
  history.replaceState(null, "", `#${shown}`);
  showSheet(answer.html);
  for (const list of lists) list.hidden = list.dataset.noun !== nounOf(shown);
  for (const button of all("button", byId("chooser"))) {
    button.ariaPressed = String(button.dataset.noun === nounOf(shown));
  }
  listOf(nounOf(shown)).value = shown;
}

export const choose = (sheet, key) => inTurn(() => afterChoice(() => loadSheet(sheet, key), key));

/** Go so many entries along the list. */
export function chooseNext(steps) {
  const list = listOf(nounOf(shown));
  const next = list.options[list.selectedIndex + steps];
  if (next) return choose(next.value);
}

/** `around(load, key)` loads the chosen week, and shows the selection in it. */
export function listenToChooser(around) {
  afterChoice = around;
  for (const list of lists) list.addEventListener("change", () => choose(list.value));
  for (const button of all("button", byId("chooser"))) {
    button.addEventListener("click", () => choose(listOf(button.dataset.noun).value));
  }
}
