// The keys. Letters act only while the focus is in the timetable or the tray.

import { all } from "../../editor/dom.js";
import { idle, listenToKeys } from "../../editor/keys.js";
import * as board from "./board.js";
import * as hand from "./hand.js";
import { select, selected, stepAlong, stepDown } from "./selection.js";

const FAR = 1e6;
const PAGE = 10;

function whileCarrying({ shiftKey }) {
  const putDown = () => hand.putDown(hand.carried.key, hand.aimed, { alone: shiftKey });
  return {
    arrowleft: () => hand.shiftAim(-1, 0),
    arrowright: () => hand.shiftAim(1, 0),
    arrowup: () => hand.shiftAim(0, -1),
    arrowdown: () => hand.shiftAim(0, 1),
    home: () => hand.shiftAim(-FAR, 0),
    end: () => hand.shiftAim(FAR, 0),
    enter: putDown,
    " ": putDown,
  };
}

function inTimetable({ shiftKey }) {
  function choose() {
    if (hand.swapping) return hand.swap(hand.swapping, selected, { alone: shiftKey });
    if (["group", "open"].includes(board.kindOf(selected))) return chips()[0]?.focus();
    return hand.pickUpAndAim(selected);
  }
  return {
    arrowleft: () => stepAlong(-1),
    arrowright: () => stepAlong(1),
    arrowup: () => stepDown(-1),
    arrowdown: () => stepDown(1),
    home: () => stepAlong(-FAR),
    end: () => stepAlong(FAR),
    pageup: () => stepDown(-PAGE),
    pagedown: () => stepDown(PAGE),
    enter: choose,
    " ": choose,
    p: hand.togglePin,
    s: hand.beginSwap,
    delete: hand.remove,
    backspace: hand.remove,
  };
}

const chips = () => all("#tray .chip:not([hidden])").sort((a, b) => a.offsetLeft - b.offsetLeft);

function inTray(chip) {
  const along = (steps) => () => chips()[chips().indexOf(chip) + steps]?.focus();
  const key = { group: selected.group, practical: Number(chip.dataset.practical) };
  const pickUp = () => hand.pickUpAndAim(key);
  return {
    arrowleft: along(-1),
    arrowright: along(1),
    enter: pickUp,
    " ": pickUp,
    arrowdown: () => select({ group: selected.group }, { focus: true }),
  };
}

function ownKeys(event) {
  const focused = document.activeElement;
  if (!focused.closest("#timetable, #tray")) return {};
  const own = inTimetable(event);
  if (hand.carried) return { ...idle(own), ...whileCarrying(event) };
  return focused.closest("#tray") ? { ...idle(own), ...inTray(focused) } : own;
}

export const listenToKeyboard = () => listenToKeys(ownKeys, hand);
