/** Tells the server which problem screen the customer is on. Nothing waits for it. */
import { isTemporary, sendProblem } from "./api.js";
import { screenNamed } from "./screens.js";
import { sleepOrReconnect } from "./time.js";

const RETRY_MS = 5000;

let latest = null;
let sending = Promise.resolve();

/** One at a time, so that they arrive in order. A newer one ends the retries of an older. */
function send(screen) {
  const report = (latest = { screen });
  const deliver = async () => {
    while (isTemporary(await sendProblem(screen)) && latest === report) await sleepOrReconnect(RETRY_MS);
  };
  sending = sending.then(deliver);
}

export function reportScreen(name) {
  if ("problem" in screenNamed(name).dataset) send(name);
}

/** Sent even if this page met no problem: the cure for one is often a reload or another browser. */
export const reportNoProblem = () => send(null);
