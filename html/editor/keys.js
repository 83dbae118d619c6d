// The keys that every editor has, and the order in which keys are played.

import { byId } from "./dom.js";
import { answered, state } from "./server.js";

const press = (id) => () => byId(id).click();

function withControl({ shiftKey }) {
  return {
    z: press(shiftKey ? "redo" : "undo"),
    y: press("redo"),
    s: press("save"),
    enter: press("plan"),
  };
}

/** A key that does nothing now may do something by the time it is played. */
export const idle = (keys) => Object.fromEntries(Object.keys(keys).map((name) => [name, null]));

/** `ownKeys(event)` has an action for each key's name. `hand` is a kind's hand.js. */
export function listenToKeys(ownKeys, hand) {
  function keysFor(event) {
    if (event.altKey || event.target.closest("[type='search'], dialog")) return {};
    if (event.ctrlKey || event.metaKey) return withControl(event);
    if (state.planning) return { escape: press("cancel") };
    return event.target.closest("select") ? {} : { escape: hand.putBack, ...ownKeys(event) };
  }

  // Keys that come while the server is at work are played once it has answered.
  let backlog = Promise.resolve();
  addEventListener("keydown", (event) => {
    const name = event.key.toLowerCase();
    if (!Object.hasOwn(keysFor(event), name)) return;
    event.preventDefault();
    backlog = backlog
      .then(async () => {
        await answered();
        await hand.carried?.ready;
        return keysFor(event)[name]?.();
      })
      .catch(reportError);
  });
}
