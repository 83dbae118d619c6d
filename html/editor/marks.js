// A mark as a sign, as a tip beside the pointer, and as an entry in a list of the panel.

import { byId, element } from "./dom.js";

const GAP_PX = 8;

export function paintSign(sign, mark) {
  sign.className = `sign ${mark.state}${mark.pending ? " pending" : ""}`;
  sign.textContent = mark.sign;
  return sign;
}

/** Under or else over these elements, beginning where the first does. */
export function showTip(anchors, heading, lines) {
  const tip = byId("tip");
  tip.replaceChildren(element("b", "", heading), ...lines.map((line) => element("span", "", line)));
  const boxes = anchors.map((anchor) => anchor.getBoundingClientRect());
  const over = Math.min(...boxes.map((box) => box.top)) - tip.offsetHeight - GAP_PX;
  const under = Math.max(...boxes.map((box) => box.bottom)) + GAP_PX;
  const left = Math.min(boxes[0].left, innerWidth - tip.offsetWidth - GAP_PX);
  tip.style.top = `${under + tip.offsetHeight < innerHeight ? under : Math.max(0, over)}px`;
  tip.style.left = `${Math.max(GAP_PX, left)}px`;
}

export const hideTip = () => byId("tip").replaceChildren();

const entries = new WeakMap();

/** The mark whose entry an element is in. */
export const listedMark = (target) => target?.closest(".place")?.mark;

/** `words(mark)` gives its two lines. `show`, `hide` and `choose` answer pointer and keys. */
export function listMarks(list, marks, words, handlers) {
  const wanted = marks.map((mark) => {
    if (!entries.has(mark)) entries.set(mark, element("li", "", button(mark, handlers)));
    const [sign, text] = entries.get(mark).firstChild.children;
    const [heading, note] = words(mark);
    paintSign(sign, mark);
    text.replaceChildren(heading, element("small", "", note));
    return entries.get(mark);
  });
  // A list keeps its order while it is in use, so that nothing slips from under the pointer.
  const inUse = list.matches(":hover, :focus-within");
  const same = wanted.length > 0 && wanted.every((entry) => entry.parentNode === list);
  if (!(inUse && same)) list.replaceChildren(...wanted);
}

function button(mark, { show, hide, choose }) {
  const made = element("button", "link place", element("span", ""), element("span", ""));
  made.mark = mark;
  for (const name of ["pointerenter", "focus"]) made.addEventListener(name, () => show(mark));
  for (const name of ["pointerleave", "blur"]) made.addEventListener(name, hide);
  made.addEventListener("click", (event) => choose(mark, { alone: event.shiftKey }));
  return made;
}
