/** Shows an attempt's prompts at their times. */
import { reportPhase } from "./api.js";
import { isAsking } from "./cancel.js";
import * as stage from "./stage.js";
import { sleepUntil } from "./time.js";
import { describeMove } from "./turn.js";

/** Calls `draw` with the time since `startedAt` on every frame, until `signal` aborts. */
export function animate(draw, startedAt, signal) {
  if (signal.aborted) return;
  draw(performance.now() - startedAt);
  requestAnimationFrame(() => animate(draw, startedAt, signal));
}

export async function runChallenge(attempt, view, startedAt, signal) {
  animate((ms) => stage.showElapsed(Math.min(ms / attempt.duration_ms, 1)), startedAt, signal);
  stage.prompt("still", { x: 0, y: 0 });
  for (const { t, move } of attempt.prompts) {
    await sleepUntil(startedAt + t, signal);
    const { direction, place } = describeMove(move, view);
    stage.prompt(direction, place);
    if (!isAsking()) reportPhase(attempt, move === "center" ? "return" : "pan");
  }
  await sleepUntil(startedAt + attempt.duration_ms, signal);
}
