/** Puts the sensors' stamps on the page's clock. Firefox on Android stamps on the sensor's own. */

// Five seconds' worth. Counted, not timed, so that a page that froze still remembers.
const REMEMBERED = 300;
// The offset stays put between these, so that a busy page's late delivery moves no stamp.
const EARLIEST_MS = -10;
const LATEST_MS = 250;
const RESET_MS = 100;

export class SensorClock {
  #delays = [];
  #latest = -Infinity;
  #offset = 0;

  /** No reading arrives before it was taken, so the shortest recent delay is the clocks' offset. */
  place(stamp, arrived) {
    if (!stamp) return arrived;
    if (stamp < this.#latest - RESET_MS) this.#delays = [];
    // Each listener brings the same reading.
    if (stamp !== this.#latest) this.#delays = [...this.#delays.slice(1 - REMEMBERED), arrived - stamp];
    this.#latest = stamp;
    const change = Math.min(...this.#delays) - this.#offset;
    if (change < EARLIEST_MS || change > LATEST_MS) this.#offset += change;
    return stamp + this.#offset;
  }
}
