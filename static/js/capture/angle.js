/** How far the screen is turned from the motion sensors' own axes: 0, 90, 180 or 270. */

// In m/s²: by this much gravity must favour one edge of the screen. A phone held flat favours none.
const CLEAR_LEAD = 3;

const normal = (angle) => ((angle % 360) + 360) % 360;
const isUpright = (angle) => angle % 180 === 0;

/** The angle at which an Apple device is held, or null. Apple's accelerometer points down. */
export function heldAngle([x, y]) {
  if (Math.abs(Math.abs(x) - Math.abs(y)) < CLEAR_LEAD) return null;
  if (Math.abs(x) > Math.abs(y)) return x < 0 ? 90 : 270;
  return y < 0 ? 0 : 180;
}

/**
 * `angle` and `type` are those of `screen.orientation`, and `legacy` is `window.orientation`.
 *
 * WebKit counts an iPad's `angle` from landscape while its sensors keep portrait axes, and Safari
 * 16.4 swaps 90 and 270. `legacy` has neither fault. Gravity (`held`) never decides against the
 * screen's `type`: somebody on their side, with the rotation locked, still has an upright screen.
 */
export function trueAngle({ angle, type, legacy, held, isApple }) {
  if (!isApple || !type) return normal((isApple ? (legacy ?? angle) : (angle ?? legacy)) ?? 0);
  const fits = (value) => Number.isFinite(value) && isUpright(value) === type.startsWith("portrait");
  if (Number.isFinite(legacy) && (fits(legacy) || !fits(held))) return normal(legacy);
  if (fits(held) && !isUpright(held)) return held;
  return normal(fits(angle) ? angle : angle - 90);
}
