/** A sandbox sample, played on the stage and then sent like any capture. */
import { runAttempt } from "./attempt.js";
import { animate, runChallenge } from "./challenge.js";
import { isOutdated } from "./device.js";
import { Problem } from "./problem.js";
import * as stage from "./stage.js";
import { scoped, sleep } from "./time.js";
import { Turn, toScreen } from "./turn.js";

// After a slow download the showing is cut short, so that the seal is still in time.
const LONGEST_OVERRUN_MS = 1500;

async function download(url) {
  const response = await fetch(url).catch(() => null);
  if (!response?.ok) throw new Problem(response ? "error" : "offline");
  return response.blob();
}

async function replay(attempt, signal) {
  const timeIsUp = sleep(attempt.duration_ms + LONGEST_OVERRUN_MS);
  stage.open("sample");
  stage.prompt("get-ready");
  stage.advise("watch");
  const [video, imu] = await Promise.all([attempt.sample.video_url, attempt.sample.imu_url].map(download));
  const trace = JSON.parse(await imu.text());
  const view = { camera: trace.camera, angle: trace.screen_angle };

  // The bytes can be sent even by a browser that cannot play them.
  stage.play(video, signal).catch(() => {});
  const startedAt = performance.now();
  const turn = new Turn();
  const steer = (ms) => {
    while (trace.samples[0]?.t <= ms) turn.add(trace.samples.shift());
    stage.moveDot(toScreen(turn.angles, view));
  };
  animate(steer, startedAt, signal);
  await Promise.race([runChallenge(attempt, view, startedAt, signal), timeIsUp]);
  return { video, imu };
}

export async function sendSample(kind, parent) {
  if (!isSecureContext) throw new Problem("insecure");
  if (isOutdated()) throw new Problem("unsupported");
  await runAttempt({ sample: kind }, (attempt) => scoped(({ signal }) => replay(attempt, signal), parent), parent);
}
