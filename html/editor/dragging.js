// The course of a drag with the mouse, from the press to the drop. A finger scrolls and taps.

import { byId } from "./dom.js";

const LEAST_DRAG_PX = 5;
const EDGE_PX = 36;
const SCROLL_PX = 10;

/** Scroll the area while the pointer is near an edge of the box. */
export function scrollAtEdges(area, { clientX: x, clientY: y }, { left, top, right, bottom }) {
  if (x < left || x > right || y < top || y > bottom) return;
  const push = (at, low, high) =>
    SCROLL_PX * (Number(at > high - EDGE_PX) - Number(at < low + EDGE_PX));
  area.scrollBy(push(x, left, right), push(y, top - 24, bottom + 24));
}

/**
 * `hand` is a kind's hand.js. A drag is whatever `press` returns, with the latest event as `at`.
 * `begin` picks up, and returns the element that follows the pointer, or null. `aim` is called
 * once a frame, since places arrive and the sheet scrolls while the pointer rests.
 */
export function listenToDrags(hand, { press, begin, aim, drop, hover, click }) {
  let current = null;
  let justDragged = false;

  function end() {
    current?.held?.remove();
    current = null;
  }

  function follow(drag) {
    if (drag !== current) return;
    if (!hand.carried) return end();
    drag.held.style.translate = `${drag.at.clientX + 10}px ${drag.at.clientY - 34}px`;
    aim(drag);
    requestAnimationFrame(() => follow(drag));
  }

  function onDown(event) {
    justDragged = false;
    if (event.button !== 0 || event.pointerType === "touch" || hand.swapping) return;
    current = press(event);
    if (current) current.from = current.at = event;
  }

  function onMove(event) {
    if (!current) return hand.carried && hover(event);
    const { from, held } = current;
    current.at = event;
    const distance = Math.hypot(event.clientX - from.clientX, event.clientY - from.clientY);
    if (held || distance < LEAST_DRAG_PX) return;
    current.held = begin(current);
    if (!current.held) return end();
    current.held.id = "held";
    document.body.append(current.held);
    follow(current);
  }

  async function onUp(event) {
    const drag = current;
    end();
    if (!drag?.held) return;
    justDragged = true;
    drag.at = event;
    // A quick hand lets go before the places have come, or over another group's row.
    for (let places = null; hand.carried && places !== hand.carried; aim(drag)) {
      places = hand.carried;
      await places.ready;
      if (!hand.carried) return;
    }
    drop(drag, { alone: event.shiftKey });
  }

  byId("sheets").addEventListener("pointerdown", onDown);
  byId("sheets").addEventListener("click", (event) => {
    if (!justDragged) click(event, { alone: event.shiftKey });
    justDragged = false;
  });
  addEventListener("pointermove", onMove);
  addEventListener("pointerup", onUp);
  addEventListener("pointercancel", () => current?.held && hand.putBack());
}
