// Where the chosen unit can go. The server first judges all places at once, and then searches
// one after the other, the one aimed at before all, for the moves that make room.

import { post, state } from "../../editor/server.js";
import { sameKey } from "./board.js";

// Passing over a unit with the arrow keys should not start a search.
const PATIENCE_MS = 120;
// With more places than this, the others are searched only when they are aimed at.
const MOST_UNASKED = 40;

let current = null;
const listeners = [];

export function onPlaces(listener) {
  listeners.push(listener);
}

/** The places of a unit in the draft as it stands. Searches for any other unit stop. */
export function placesOf(key) {
  if (!current || !sameKey(current.key, key) || current.revision !== state.revision) {
    current = new Places(key);
  }
  return current;
}

export function forgetPlaces() {
  current = null;
}

const isPossible = (mark) => mark.state === "free" || mark.state === "moves";

class Places {
  marks = [];
  #wanted = null;
  #searching = false;
  #unasked = MOST_UNASKED;

  constructor(key) {
    this.key = key;
    this.revision = state.revision;
    this.ready = this.#judge();
  }

  /** The possible places: those with a known way first, and fewest moves first. */
  get ranked() {
    const doubt = (mark) => Number(mark.cost > 0 && !mark.found);
    return this.marks.filter(isPossible).sort((a, b) => doubt(a) - doubt(b) || a.cost - b.cost);
  }

  get blocked() {
    return this.marks.filter((mark) => mark.state === "blocked");
  }

  /** Search this place next and, if no plan has it, find out why. */
  want(mark) {
    this.#wanted = mark;
    this.#search();
  }

  async #judge() {
    const answer = await post("places", this.key);
    this.marks = answer?.marks ?? [];
    for (const mark of this.marks) mark.pending = isPossible(mark);
    this.#tell();
    setTimeout(() => this.#search(), PATIENCE_MS);
  }

  #next() {
    if (this.#wanted?.pending || this.#wanted?.unexplained) return this.#wanted;
    if (this.#unasked-- <= 0) return null;
    return this.marks.filter((mark) => mark.pending).sort((a, b) => a.cost - b.cost)[0];
  }

  async #search() {
    if (this.#searching) return;
    this.#searching = true;
    while (this === current) {
      const mark = this.#next();
      if (!mark) break;
      const explain = Boolean(mark.unexplained);
      const answer = await post("places", {
        ...this.key,
        start: mark.start,
        site: mark.site,
        explain,
      });
      if (!answer?.marks) break;
      Object.assign(mark, answer.marks[0], { pending: false });
      mark.unexplained = mark.state === "blocked" && !explain;
      this.#tell();
    }
    this.#searching = false;
  }

  #tell() {
    if (this === current) for (const listener of listeners) listener(this);
  }
}
