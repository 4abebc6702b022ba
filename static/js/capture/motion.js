/** Readings from the gyroscope and accelerometer. */
import { isEmbedded } from "./device.js";
import { Problem } from "./problem.js";
import { sleep } from "./time.js";

const PROOF_READINGS = 5;
const PROOF_TIMEOUT_MS = 3000;
const PROOF_POLL_MS = 50;

const complete = (vector) => (vector.every(Number.isFinite) ? vector : undefined);

/** Must be called straight from a tap, or iOS refuses without asking. */
export async function askForMotion() {
  const answer = await window.DeviceMotionEvent?.requestPermission?.().catch(() => "denied");
  if (answer === "denied") throw new Problem(isEmbedded() ? "in-app" : "motion-refused");
}

/** Calls `listener` with `{ t, gyro, accel }`, at strictly increasing times on the page's clock. */
export function onMotion(listener, signal) {
  let latest = -Infinity;
  const read = ({ timeStamp: t, rotationRate: rate, accelerationIncludingGravity: force }) => {
    const gyro = complete([rate?.alpha, rate?.beta, rate?.gamma]);
    if (!gyro || t <= latest) return;
    latest = t;
    listener({ t, gyro, accel: complete([force?.x, force?.y, force?.z]) });
  };
  addEventListener("devicemotion", read, { signal });
}

/** Browsers grant permission with no sensor behind it, so only readings from both sensors count. */
export async function proveSensors(signal) {
  let readings = 0;
  onMotion(({ accel }) => accel && readings++, signal);
  for (let waited = 0; readings < PROOF_READINGS; waited += PROOF_POLL_MS) {
    if (waited > PROOF_TIMEOUT_MS) throw new Problem(isEmbedded() ? "in-app" : "no-gyroscope");
    await sleep(PROOF_POLL_MS, signal);
  }
}
