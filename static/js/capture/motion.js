/** Readings from the gyroscope and accelerometer. */
import { isEmbedded, noteGravity } from "./device.js";
import { Problem } from "./problem.js";
import { SensorClock } from "./sensor-clock.js";

// Shared, so that a recording starts with the offset that practice has found.
let clock = new SensorClock();

const complete = (vector) => (vector.every(Number.isFinite) ? vector : undefined);

/** Must be called straight from a tap, or iOS refuses without asking. */
export async function askForMotion() {
  // One of the two clocks may have slept since the last capture.
  clock = new SensorClock();
  const answer = await window.DeviceMotionEvent?.requestPermission?.().catch(() => "denied");
  if (answer === "denied") throw new Problem(isEmbedded() ? "in-app" : "motion-refused");
}

/** Calls `listener` with `{ t, gyro, accel }`, at strictly increasing times on the page's clock. */
export function onMotion(listener, signal) {
  let latest = -Infinity;
  const read = ({ timeStamp, rotationRate: rate, accelerationIncludingGravity: force }) => {
    const t = clock.place(timeStamp, performance.now());
    const gyro = complete([rate?.alpha, rate?.beta, rate?.gamma]);
    const accel = complete([force?.x, force?.y, force?.z]);
    if (!gyro || t <= latest) return;
    latest = t;
    if (accel) noteGravity(accel);
    listener({ t, gyro, accel });
  };
  addEventListener("devicemotion", read, { signal });
}
