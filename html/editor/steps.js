// Putting down and swapping, as the steps that editor/steps.py takes.

import { byId } from "./dom.js";
import { takeStep } from "./server.js";

const makesRoom = (alone) => byId("make-room").checked && !alone;

/** Others move at once only if the tip has listed them all. Else the server lists them. */
export function place(key, mark, { wasAimedAt, alone }) {
  if (!mark || mark.state === "here" || mark.state === "taken") return;
  const makeRoom = mark.state === "moves" ? makesRoom(alone) : mark.state === "blocked";
  const shown = wasAimedAt && mark.listed;
  return takeStep({ step: "place", ...key, ...mark.spot, makeRoom, shown });
}

export const swap = (one, other, alone) =>
  takeStep({ step: "swap", ...one, other, makeRoom: makesRoom(alone) });

/** Pin all that the key names if any of these elements is free, and else unpin them. */
export function togglePin(key, elements) {
  const someFree = elements.some((one) => ["loose", "placed"].includes(one.dataset.hold));
  if (elements.length) return takeStep({ step: someFree ? "pin" : "unpin", ...key });
}
