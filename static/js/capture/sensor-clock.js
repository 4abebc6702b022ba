/** Puts the sensors' stamps on the page's clock. Firefox on Android stamps on the sensor's own. */
const MEMORY_MS = 2000;
// Within this the stamps stay as they are, so that late delivery adds no jitter to them.
const TOLERANCE_MS = 10;
const RESET_MS = 100;

export class SensorClock {
  #recent = [];
  #offset = 0;

  /** No reading arrives before it was taken, so the shortest recent delay is the clocks' offset. */
  place(stamp, arrived) {
    if (!stamp) return arrived;
    if (stamp < this.#recent.at(-1)?.stamp - RESET_MS) this.#recent = [];
    this.#recent = this.#recent.filter((each) => arrived - each.arrived < MEMORY_MS);
    this.#recent.push({ stamp, arrived });
    const shortest = Math.min(...this.#recent.map((each) => each.arrived - each.stamp));
    if (Math.abs(shortest - this.#offset) > TOLERANCE_MS) this.#offset = shortest;
    return stamp + this.#offset;
  }
}
