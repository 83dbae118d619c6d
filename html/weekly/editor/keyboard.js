// The keys. Letters act only while the focus is in the week or the tray.

import { all } from "../../editor/dom.js";
import { idle, listenToKeys } from "../../editor/keys.js";
import * as board from "./board.js";
import { chooseNext } from "./chooser.js";
import * as hand from "./hand.js";
import { goToList } from "./panel.js";
import { select, selected, stepTowards } from "./selection.js";

// The arrows along the time change the start, and the other two the day.
function whileCarrying({ shiftKey }) {
  const shift = (right, down) => () =>
    board.isChart() ? hand.shiftAim(right, down) : hand.shiftAim(down, right);
  const putDown = () => hand.putDown(hand.aimed, { alone: shiftKey });
  return { ...arrows(shift), n: hand.aimAtNextFree, enter: putDown, " ": putDown };
}

const arrows = (action) => ({
  arrowleft: action(-1, 0),
  arrowright: action(1, 0),
  arrowup: action(0, -1),
  arrowdown: action(0, 1),
});

function inWeek({ shiftKey }) {
  const choose = () =>
    hand.swapping
      ? hand.swap(hand.swapping, selected, { alone: shiftKey })
      : hand.pickUpAndAim(selected);
  return {
    ...arrows((right, down) => () => stepTowards(right, down)),
    enter: choose,
    " ": choose,
    n: null,
    p: () => hand.togglePin(),
    s: hand.beginSwap,
    r: () => goToList("rooms"),
    w: () => goToList("weeks"),
    t: () => board.chips()[0]?.focus(),
    delete: () => hand.remove(),
    backspace: () => hand.remove(),
    pageup: () => chooseNext(-1),
    pagedown: () => chooseNext(1),
  };
}

const along = (items, item, steps) => () => items[items.indexOf(item) + steps]?.focus();

function inTray(chip) {
  const isChosen = board.about(selected)?.chip === chip;
  const pickUp = () => hand.pickUpAndAim(isChosen ? selected : chip.classes[0].key);
  return {
    arrowleft: along(board.chips(), chip, -1),
    arrowright: along(board.chips(), chip, 1),
    arrowdown: () => select(null, { focus: true }),
    enter: pickUp,
    " ": pickUp,
  };
}

function inList(entry, { shiftKey }) {
  const entries = all(".place", entry.closest("ol, ul"));
  return {
    arrowup: along(entries, entry, -1),
    arrowdown: along(entries, entry, 1),
    enter: () => hand.putDown(entry.mark, { alone: shiftKey }),
    escape: () => select(selected, { focus: true }),
  };
}

function ownKeys(event) {
  const focused = document.activeElement;
  if (focused.matches(".place")) return inList(focused, event);
  if (!focused.closest("#sheet")) return {};
  const own = inWeek(event);
  if (hand.carried) return { ...idle(own), ...whileCarrying(event) };
  return focused.matches(".chip") ? { ...idle(own), ...inTray(focused) } : own;
}

export const listenToKeyboard = () => listenToKeys(ownKeys, hand);
