/** Asks the server about one frame after another. A look is its answer, with what the page knew. */
import { isTemporary } from "../api.js";
import { isAsking } from "../cancel.js";
import { config } from "../config.js";
import { scoped, sleep, whenAborted } from "../time.js";
import { grabFrame } from "./frames.js";

const EVERY_MS = 330;
// Frames cost the customer data and the link its allowance, so they slow down when nothing changes.
const IDLE_EVERY_MS = 1000;
const IDLE_AFTER_LOOKS = 15;
const IDLE_WITHIN_MOVES = 0.25;
const TIMEOUT_MS = 5000;
const LONGEST_PAUSE_MS = 5000;

/** Ends with `signal`: a frame that is still on its way must not hold up the attempt's start. */
function ask({ width, height, pixels }, signal) {
  return scoped(async (request) => {
    const timer = setTimeout(() => request.abort(), TIMEOUT_MS);
    whenAborted(request.signal, () => clearTimeout(timer));
    const response = await fetch(`${config.session_url}/advice?consent=true&width=${width}&height=${height}`, {
      method: "POST",
      headers: { "Content-Type": "application/octet-stream" },
      body: pixels,
      signal: request.signal,
    });
    return { status: response.status, body: response.ok ? await response.json() : null };
  }, signal).catch(() => ({ status: 0, body: null }));
}

const isMuchLike = (look, other) =>
  look.advice === other?.advice && Math.hypot(look.place.x - other.place.x, look.place.y - other.place.y) < IDLE_WITHIN_MOVES;

/**
 * Yields a look for each frame, or null for one that got no answer, until the server refuses for
 * good. `situation` gives the phone's `place`, and whatever else a look should carry.
 */
export async function* looksAt(video, situation, signal) {
  let [lastChange, unchanged, failures] = [null, 0, 0];
  for (;;) {
    const sentAt = performance.now();
    // Nothing leaves the phone while the customer is asked whether to cancel.
    const frame = isAsking() ? null : grabFrame(video);
    if (frame) {
      const known = { ...situation(), width: frame.width, height: frame.height };
      const answer = await ask(frame, signal);
      signal.throwIfAborted();
      if (answer.body) {
        const look = { ...answer.body, ...known };
        [lastChange, unchanged] = isMuchLike(look, lastChange) ? [lastChange, unchanged + 1] : [look, 0];
        failures = 0;
        yield look;
      } else if (isTemporary(answer)) {
        failures++;
        yield null;
      } else return;
    }
    const pace = unchanged < IDLE_AFTER_LOOKS ? EVERY_MS : IDLE_EVERY_MS;
    // By chance, so that two phones that met at a busy server do not meet again.
    const backOff = failures && Math.min(EVERY_MS * 1.5 ** failures, LONGEST_PAUSE_MS) * (0.7 + 0.3 * Math.random());
    await sleep(Math.max(pace, backOff) - (performance.now() - sentAt), signal);
  }
}
