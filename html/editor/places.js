// Where the chosen unit or meeting can go. The server first judges all places at once, and then
// searches one after the other, the one aimed at before all, for the moves that make room.

import { post, state } from "./server.js";

// Passing over one with the arrow keys should not start a search.
const PATIENCE_MS = 120;

let current = null;
const listeners = [];

export function onPlaces(listener) {
  listeners.push(listener);
}

/**
 * The places in the draft as it stands, narrowed by the fields `within`. Searches for any other
 * stop. So many are searched `unasked`, and the rest only when they are aimed at.
 */
export function placesOf(key, { unasked = 0, within = {} } = {}) {
  const question = JSON.stringify([key, within, state.revision]);
  if (current?.question !== question) current = new Places(question, key, within, unasked);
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
  #unasked;
  #revision = state.revision;

  constructor(question, key, within, unasked) {
    this.question = question;
    this.key = key;
    this.#unasked = unasked;
    this.ready = this.#judge(within);
  }

  /** The possible places: those with a known way first, and fewest moves first. */
  get ranked() {
    const doubt = (mark) => Number(mark.cost > 0 && !mark.found);
    return this.marks.filter(isPossible).sort((a, b) => doubt(a) - doubt(b) || a.cost - b.cost);
  }

  get blocked() {
    return this.marks.filter((mark) => mark.state === "blocked");
  }

  /** About the draft as it was, since after a step the key may name nothing. */
  ask(fields) {
    return post("places", { ...this.key, ...fields }, this.#revision);
  }

  /** Search this place next and, if no plan has it, find out why. */
  want(mark) {
    this.#wanted = mark;
    this.#search();
  }

  async #judge(within) {
    const answer = await this.ask(within);
    this.marks = answer?.marks ?? [];
    this.hasNone = answer?.marks?.length === 0;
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
      const answer = await this.ask({ ...mark.spot, explain });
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
