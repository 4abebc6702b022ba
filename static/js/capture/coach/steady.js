/** Turns looks, any of which may be wrong, into advice that holds still long enough to be read. */
const REMEMBERED = 4;
const ENOUGH = 3;
const SHOWN_AT_LEAST_MS = 1500;

export class Steady {
  #looks = [];
  #shownAt = -Infinity;
  /** The server's code for what is wrong, or null. */
  advice = null;
  /** Whether the latest looks all found no face. */
  isFaceless = false;

  add(look, now) {
    this.#looks = [...this.#looks, look].slice(-REMEMBERED);
    this.isFaceless = this.#looks.slice(-ENOUGH).every(({ face }) => !face);

    const said = this.#looks.map(({ advice }) => advice);
    const complaints = said.filter(Boolean);
    const times = (advice) => complaints.filter((other) => other === advice).length;
    // Two complaints that take turns, such as dark and no face, still mean that something is wrong.
    const commonest = complaints.reduce((best, advice) => (times(advice) > times(best) ? advice : best), this.advice);
    let next = this.advice;
    if (said.length - complaints.length >= ENOUGH) next = null;
    else if (complaints.length >= ENOUGH && times(this.advice) < 2) next = commonest;

    if (next === this.advice || (this.advice && now - this.#shownAt < SHOWN_AT_LEAST_MS)) return;
    [this.advice, this.#shownAt] = [next, now];
  }
}
