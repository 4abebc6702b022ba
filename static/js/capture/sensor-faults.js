/** What the last few seconds of `{ t, gyro, accel }` say about the sensors themselves. */
export const RECENT_MS = 4000;

const LEAST_READINGS = 5;
// In m/s². A blocked accelerometer reads zero, and a working one 9.8.
const LEAST_GRAVITY = 0.5;
// Between readings. Scoring needs 20 a second, and browsers send 60.
const LONGEST_GAP_MS = 52;
const LEAST_GAPS = 6;
// Longer than the stutter of a page whose camera is starting.
const LEAST_SPAN_MS = 2000;
// In degrees a second: more than the flicker of a gyroscope on a table.
const MOVING_SPEED = 0.3;
// In m/s², from the least to the most on one axis. A table stays under it, and a hand does not.
const HANDLED_SPREAD = 0.25;
// In m/s², between averages: gravity after a tilt of 8°.
const TILTED_SPREAD = 1.4;
const AVERAGE_MS = 500;

const AXES = [0, 1, 2];

function spread(vectors) {
  const along = (axis) => vectors.map((vector) => vector[axis]);
  return Math.max(...AXES.map(along).map((values) => Math.max(...values) - Math.min(...values)));
}

/** Averaged, so that a knock on the table is no tilt. */
function gravities(readings) {
  const parts = new Map();
  for (const { t, accel } of readings) {
    const key = Math.floor((t - readings[0].t) / AVERAGE_MS);
    parts.set(key, [...(parts.get(key) ?? []), accel]);
  }
  const mean = (part) => AXES.map((axis) => part.reduce((sum, accel) => sum + accel[axis], 0) / part.length);
  return [...parts.values()].slice(0, -1).map(mean);
}

/** Judged only while the phone moves, since some browsers fall quiet when nothing changes. */
function isSlow(readings) {
  const isMoving = ({ gyro }) => Math.hypot(...gyro) > MOVING_SPEED;
  const gaps = readings.slice(1).flatMap((each, index) => (isMoving(readings[index]) ? [each.t - readings[index].t] : []));
  if (gaps.length < LEAST_GAPS || readings.at(-1).t - readings[0].t < LEAST_SPAN_MS) return false;
  // A busy page stretches some of the gaps. A throttled sensor stretches them all.
  return gaps.sort((a, b) => a - b)[Math.floor(gaps.length / 4)] > LONGEST_GAP_MS;
}

/**
 * One of:
 * - `absent`: too few readings, or none with gravity in it
 * - `dead`: the phone tilted, and the gyroscope read zero
 * - `silent`: the phone was handled, and the gyroscope read zero. A tilt would settle it.
 * - `slow`: too few readings a second
 * - `fine`, as is a phone that lies still and reads zero
 */
export function diagnose(recent) {
  const readings = recent.filter(({ accel }) => accel && Math.hypot(...accel) > LEAST_GRAVITY);
  if (readings.length < LEAST_READINGS) return "absent";
  if (readings.some(({ gyro }) => gyro.some(Boolean))) return isSlow(readings) ? "slow" : "fine";
  if (spread(gravities(readings)) > TILTED_SPREAD) return "dead";
  return spread(readings.map(({ accel }) => accel)) > HANDLED_SPREAD ? "silent" : "fine";
}
