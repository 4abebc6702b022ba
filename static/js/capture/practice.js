/** A rehearsal that records nothing and costs no attempt. Start ends it at any point. */
import { config } from "./config.js";
import { screenAngle } from "./device.js";
import { onMotion } from "./motion.js";
import * as stage from "./stage.js";
import { scoped, sleep, waitFor, whenAborted } from "./time.js";
import { Turn, describeMove, toScreen } from "./turn.js";

const LESSON = ["left", "center", "up", "center"];
const POSITIONING_MS = 1500;
const STEADY_DEGREES_PER_SECOND = 15;
const HOLD_MS = 350;
const TICK_MS = 50;
// This many moves from the middle, the customer has changed posture and is not steering.
const ASTRAY = 2.5;
const COUNT_MS = 600;

const view = () => ({ camera: config.camera, angle: screenAngle() });

async function held(condition, signal) {
  for (let ms = 0; ms < HOLD_MS; ms = condition() ? ms + TICK_MS : 0) await sleep(TICK_MS, signal);
}

async function teach(signal) {
  let turn = new Turn();
  let speed = 0;
  onMotion((reading) => {
    speed = Math.hypot(...reading.gyro);
    turn.add(reading);
    const place = toScreen(turn.angles, view());
    if (Math.hypot(place.x, place.y) > ASTRAY) turn = new Turn();
    stage.moveDot(place);
  }, signal);

  stage.prompt("position");
  stage.advise("keep-in-view");
  await sleep(POSITIONING_MS, signal);
  await held(() => speed < STEADY_DEGREES_PER_SECOND, signal);

  turn = new Turn();
  stage.advise("steer");
  for (const [index, move] of LESSON.entries()) {
    const { direction, place } = describeMove(move, view());
    stage.prompt(direction, place);
    await held(stage.isOnTarget, signal);
    stage.showElapsed((index + 1) / LESSON.length);
    stage.advise("keep-in-view");
  }
  stage.showElapsed(0);
  stage.prompt("practised");
  stage.advise("press-start");
}

export function practise(signal) {
  return scoped((lesson) => {
    teach(lesson.signal).catch((error) => lesson.signal.aborted || reportError(error));
    const start = document.getElementById("start");
    start.disabled = false;
    whenAborted(lesson.signal, () => (start.disabled = true));
    return waitFor((done) => start.addEventListener("click", done, { signal: lesson.signal }), signal);
  });
}

/** Gives the hand time to settle after the tap. */
export async function countDown(signal) {
  stage.showElapsed(0);
  stage.prompt("get-ready");
  stage.advise("keep-in-view");
  for (const count of [3, 2, 1]) {
    stage.showCountdown(count.toLocaleString(document.documentElement.lang));
    await sleep(COUNT_MS, signal);
  }
}
