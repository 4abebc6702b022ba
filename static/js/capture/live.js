/** A capture from this phone's own camera and sensors. */
import { runAttempt } from "./attempt.js";
import { openCamera } from "./camera.js";
import { runChallenge } from "./challenge.js";
import { config } from "./config.js";
import { obstacle, screenAngle } from "./device.js";
import { guardCamera, guardShape } from "./guards.js";
import { askForMotion, onMotion, proveSensors } from "./motion.js";
import { countDown, practise } from "./practice.js";
import { Problem } from "./problem.js";
import { createRecorder, record } from "./recorder.js";
import { show } from "./screens.js";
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

export function sendLiveCapture() {
  return scoped(async (scope) => {
    const { signal } = scope;
    if (obstacle()) throw new Problem(obstacle());
    show("permissions");
    await askForMotion();
    const stream = await openCamera(config.camera, signal);
    const recorder = createRecorder(stream);
    guardCamera(stream, scope);
    await proveSensors(signal);
    await preview(stream, signal);
    await practise(signal);
    guardShape(stage.video, scope);
    await countDown(signal);
    // The camera goes off as soon as filming ends, however long the upload takes.
    await runAttempt({}, (attempt) => film(attempt, recorder, scope).finally(() => scope.abort()));
  });
}
