// Talks to the server, which holds the draft. Each answer brings this tab up to date.

import { byId } from "./dom.js";

const IDLE_POLL_MS = 1500;
const BUSY_POLL_MS = 200;

export let state = JSON.parse(byId("state").textContent);

const listeners = [];
let queue = Promise.resolve();
let waiting = 0;

/** `listener(answer, isNewRevision)` is called with each answer, and now with the first. */
export function onState(listener) {
  listeners.push(listener);
  inTurn(() => listener(state, true));
}

/** The answer to a request, or null if there is none. */
export async function post(route, fields = {}, revision = state.revision) {
  let response;
  try {
    response = await fetch(`api/${route}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ ...fields, revision }),
    });
  } catch {
    byId("offline").hidden = false;
    return null;
  }
  byId("offline").hidden = true;
  if (response.headers.get("Content-Type") === "application/json") return response.json();
  byId("notice").textContent = await response.text();
  return null;
}

async function exchange(route, fields) {
  const answer = await post(route, fields);
  if (answer?.reload) {
    location.reload();
  } else if (answer) {
    const isNew = answer.revision !== state.revision;
    state = answer;
    for (const listener of listeners) await listener(answer, isNew);
  }
}

// One at a time, so that each request names the revision that the one before it made.
export function inTurn(task) {
  queue = queue.then(task).catch(reportError);
  return queue;
}

const enqueue = (route, fields) => inTurn(() => exchange(route, fields));

export async function send(route, fields) {
  document.body.classList.toggle("working", ++waiting > 0);
  await enqueue(route, fields);
  document.body.classList.toggle("working", --waiting > 0);
}

/** Resolves when all that was sent has been answered. */
export const answered = () => queue;

export const takeStep = (fields) => send("step", fields);

/** Notice what a search, another tab or another program does. */
export function watch() {
  let last = performance.now();
  let asking = false;
  async function poll() {
    if (asking || waiting || document.hidden) return;
    asking = true;
    await enqueue("state");
    asking = false;
    last = performance.now();
  }
  setInterval(() => {
    if (state.planning || performance.now() - last > IDLE_POLL_MS) poll();
  }, BUSY_POLL_MS);
  addEventListener("focus", poll);
}
