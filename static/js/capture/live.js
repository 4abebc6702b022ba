/** A capture from this phone's own camera and sensors. */
import { runAttempt } from "./attempt.js";
import { openCamera } from "./camera.js";
import { answered, isAsking } from "./cancel.js";
import { runChallenge } from "./challenge.js";
import { config } from "./config.js";
import { obstacle, screenAngle } from "./device.js";
import { guardCamera, guardShape } from "./guards.js";
import { askForMotion, onMotion } from "./motion.js";
import { countDown, practise } from "./practice.js";
import { Problem } from "./problem.js";
import { createRecorder, record } from "./recorder.js";
import { reportNoProblem } from "./report.js";
import { show } from "./screens.js";
import { SensorGuard } from "./sensor-guard.js";
import { checkPreview, checkRecording } from "./sideways.js";
import * as stage from "./stage.js";
import { scoped, sleep } from "./time.js";
import { Turn, toScreen } from "./turn.js";

const FIRST_FRAME_TIMEOUT_MS = 8000;

async function preview(stream, signal) {
  stage.open("practice");
  stage.prompt("position");
  stage.advise("keep-in-view");
  const noPicture = sleep(FIRST_FRAME_TIMEOUT_MS, signal).then(() => Promise.reject(new Problem("camera-busy")));
  await Promise.race([stage.play(stream, signal), noPicture]);
}

async function film(attempt, recorder, scope) {
  const { signal } = scope;
  signal.throwIfAborted();
  const view = { camera: attempt.camera, angle: screenAngle() };
  const turn = new Turn();
  stage.open("recording");
  onMotion((reading) => {
    turn.add(reading);
    stage.moveDot(toScreen(turn.angles, view));
  }, signal);

  const recording = record(recorder, scope);
  await runChallenge(attempt, view, recording.startedAt, signal);
  const { video, samples } = await recording.stop();
  const trace = { version: 1, camera: view.camera, screen_angle: view.angle, prompts: attempt.prompts, samples };
  return { video, imu: new Blob([JSON.stringify(trace)], { type: "application/json" }) };
}

/** Counts down again after anything that took the customer's mind off the ring. */
async function getReady(stream, sensors, signal) {
  do {
    await answered(signal);
    await Promise.all([countDown(signal), checkRecording(stream, stage.video, signal)]);
  } while (!(await sensors.confirm(signal)) || isAsking());
}

export function sendLiveCapture(parent) {
  return scoped(async (scope) => {
    const { signal } = scope;
    if (obstacle()) throw new Problem(obstacle());
    show("permissions");
    await askForMotion();
    const stream = await openCamera(config.camera, signal);
    const recorder = createRecorder(stream);
    guardCamera(stream, scope);
    const sensors = new SensorGuard(signal);
    await sensors.prove(signal);
    await preview(stream, signal);
    checkPreview(stage.video);
    reportNoProblem();
    await scoped((lesson) => Promise.race([practise(lesson.signal), sensors.watch(lesson.signal)]), signal);
    guardShape(stage.video, scope);
    await getReady(stream, sensors, signal);
    // The camera goes off as soon as filming ends, however long the upload takes.
    await runAttempt({}, (attempt) => film(attempt, recorder, scope).finally(() => scope.abort()), parent);
  }, parent);
}
