/** From gyroscope readings to a place on the screen. Angles are in degrees. */
const RADIANS = Math.PI / 180;
export const MOVE_DEGREES = 15;
const LONGEST_STEP_MS = 250;

/** Each move as a turn about the device's x and y axes. */
const MOVES = {
  left: [0, MOVE_DEGREES],
  right: [0, -MOVE_DEGREES],
  up: [MOVE_DEGREES, 0],
  down: [-MOVE_DEGREES, 0],
  center: [0, 0],
};

/** How far the phone has turned since the first reading. A quaternion, as turns do not add up. */
export class Turn {
  #attitude = [1, 0, 0, 0];
  #latest = null;

  add({ t, gyro }) {
    const seconds = Math.min(t - (this.#latest ?? t), LONGEST_STEP_MS) / 1000;
    this.#latest = t;
    const [a, b, c] = gyro.map((rate) => (rate * RADIANS * seconds) / 2);
    const [w, x, y, z] = this.#attitude;
    const next = [w - x * a - y * b - z * c, x + w * a + y * c - z * b, y + w * b + z * a - x * c, z + w * c + x * b - y * a];
    const length = Math.hypot(...next);
    this.#attitude = next.map((part) => part / length);
  }

  /** About the device's x and y axes. */
  get angles() {
    const [w, x, y] = this.#attitude;
    return [x, y].map((part) => (2 * Math.atan2(part, w)) / RADIANS);
  }
}

/**
 * Where a turn carries the phone as it circles its subject: x rightwards and y downwards on the
 * screen, 1 for a whole move. The rear camera's subject is on the far side, which flips both.
 */
export function toScreen([aboutX, aboutY], { camera, angle }) {
  const [sin, cos] = [Math.sin(angle * RADIANS), Math.cos(angle * RADIANS)];
  const scale = (camera === "user" ? -1 : 1) / MOVE_DEGREES;
  return { x: scale * (sin * aboutX + cos * aboutY), y: scale * (cos * aboutX - sin * aboutY) };
}

/** A move as the customer sees it: the word for it and the place of its ring. */
export function describeMove(move, view) {
  const place = toScreen(MOVES[move], view);
  const [x, y] = [Math.round(place.x), Math.round(place.y)];
  const direction = x < 0 ? "left" : x > 0 ? "right" : y < 0 ? "up" : y > 0 ? "down" : "center";
  return { direction, place: { x, y } };
}
