/** A rehearsal that records nothing and costs no attempt. Start ends it. */
import { Coach } from "./coach/coach.js";
import { showFault } from "./coach/notes.js";
import { config } from "./config.js";
import { screenAngle } from "./device.js";
import { onMotion } from "./motion.js";
import * as stage from "./stage.js";
import { scoped, sleep, waitFor, whenAborted } from "./time.js";
import { Turn, describeMove, toScreen } from "./turn.js";

const LESSON = ["left", "up"];
// The coach may be wrong about somebody, so it does not insist.
const REPEATS = 2;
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

/** Moves the dot with the phone. `onRecentred` is called when places change their meaning. */
function steerDot(onRecentred, signal) {
  let turn = new Turn();
  let angle = screenAngle();
  const hand = {
    speed: 0,
    place: { x: 0, y: 0 },
    recentre() {
      [turn, angle, hand.place] = [new Turn(), screenAngle(), { x: 0, y: 0 }];
      onRecentred();
    },
  };
  onMotion((reading) => {
    hand.speed = Math.hypot(...reading.gyro);
    turn.add(reading);
    hand.place = toScreen(turn.angles, view());
    if (Math.hypot(hand.place.x, hand.place.y) > ASTRAY || angle !== screenAngle()) hand.recentre();
    stage.moveDot(hand.place);
  }, signal);
  return hand;
}

async function follow(move, signal) {
  const { direction, place } = describeMove(move, view());
  stage.prompt(direction, place);
  await held(stage.isOnTarget, signal);
  return direction;
}

/** Goes through the lesson, with a faulty move asked for again. Gives the fault that stayed. */
async function rehearse(coach, signal) {
  let faults = 0;
  stage.advise("steer");
  for (let done = 0; done < LESSON.length; ) {
    await coach.beginMove();
    const direction = await follow(LESSON[done], signal);
    const fault = await coach.judgeMove();
    showFault(fault, direction);
    stage.advise(fault ? `fault-${fault}` : "keep-in-view");
    if (fault && ++faults > REPEATS) return fault;
    if (!fault) stage.showElapsed((done + 0.5) / LESSON.length);
    await follow("center", signal);
    if (!fault) stage.showElapsed(++done / LESSON.length);
  }
  return null;
}

async function teach(hand, coach, signal) {
  stage.prompt("position");
  stage.advise("keep-in-view");
  await sleep(POSITIONING_MS, signal);
  await held(() => hand.speed < STEADY_DEGREES_PER_SECOND && !coach.holdsLesson, signal);

  hand.recentre();
  coach.isSteering = true;
  const fault = await rehearse(coach, signal);
  coach.isSteering = false;
  stage.showElapsed(0);
  // Praise lasts only while there is nothing to put right.
  for (;;) {
    stage.prompt(fault || coach.advice ? "almost" : "practised");
    if (!fault) stage.advise(coach.advice ? "keep-in-view" : "press-start");
    const advice = coach.advice;
    while (coach.advice === advice) await sleep(TICK_MS, signal);
  }
}

export function practise(signal) {
  return scoped((lesson) => {
    const start = document.getElementById("start");
    const offerStart = () => (start.disabled = coach.holdsStart);
    const hand = steerDot(() => coach.forget(), lesson.signal);
    const coach = new Coach({ video: stage.video, place: () => hand.place, onTick: offerStart }, lesson.signal);
    teach(hand, coach, lesson.signal).catch((error) => lesson.signal.aborted || reportError(error));
    offerStart();
    whenAborted(lesson.signal, () => (start.disabled = true));
    return waitFor((done) => start.addEventListener("click", done, { signal: lesson.signal }), signal);
  }, signal);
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
