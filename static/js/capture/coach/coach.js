/** Watches practice through the server's eyes. Without an answer from there, it keeps silent. */
import { config } from "../config.js";
import { sleep, whenAborted } from "../time.js";
import { looksAt } from "./looks.js";
import { faultIn } from "./movement.js";
import { showFault, showFraming } from "./notes.js";
import { Steady } from "./steady.js";

const TICK_MS = 100;
const FIRST_ANSWER_MS = 3000;
const STALE_MS = 4000;
// Advice can be wrong about somebody, so all of it together holds them back no longer than this.
const PATIENCE_MS = 8000;
const FRESH_LOOKS = 2;
const FRESH_WITHIN_MS = 2000;
const REMEMBERED_LOOKS = 30;

export class Coach {
  #steady = new Steady();
  #looks = [];
  #looksSoFar = 0;
  #since = 0;
  #heardAt = -Infinity;
  #awaitedUntil = -Infinity;
  #heldMs = 0;
  #signal;
  /** While the dot is steered, the face is off centre for reasons that `judgeMove` tells apart. */
  isSteering = false;

  /** `place` gives the dot's place. `onTick` is called whenever `holdsStart` may have changed. */
  constructor({ video, place, onTick }, signal) {
    this.#signal = signal;
    if (!config.advice_offered) return;
    this.#awaitedUntil = performance.now() + FIRST_ANSWER_MS;
    const report = (error) => signal.aborted || reportError(error);
    this.#listen(looksAt(video, () => ({ place: place(), takenAt: performance.now() }), signal)).catch(report);
    this.#speak(onTick).catch(report);
    whenAborted(signal, () => {
      showFraming(null);
      showFault(null);
    });
  }

  get #isHeard() {
    return performance.now() - this.#heardAt < STALE_MS;
  }

  get advice() {
    return this.#isHeard ? this.#steady.advice : null;
  }

  /** Start waits for the first answer, and then for a face. */
  get holdsStart() {
    if (this.#heldMs >= PATIENCE_MS) return false;
    return this.#isHeard ? this.#steady.isFaceless : performance.now() < this.#awaitedUntil;
  }

  /** The lesson begins once the picture is right, or has been wrong for long enough. */
  get holdsLesson() {
    return this.holdsStart || (Boolean(this.advice) && this.#heldMs < PATIENCE_MS);
  }

  /** Looks cannot be compared across a change in the meaning of a place. */
  forget() {
    [this.#looks, this.#since] = [[], performance.now()];
  }

  /** Call with the phone at rest before a move. */
  async beginMove() {
    this.forget();
    await this.#freshLooks();
  }

  /** Call with the phone at rest after a move. Gives its fault, as `faultIn` names it. */
  async judgeMove() {
    await this.#freshLooks();
    return faultIn(this.#looks);
  }

  async #freshLooks() {
    const [wanted, deadline] = [this.#looksSoFar + FRESH_LOOKS, performance.now() + FRESH_WITHIN_MS];
    while (this.#isHeard && this.#looksSoFar < wanted && performance.now() < deadline) await sleep(TICK_MS / 2, this.#signal);
  }

  async #listen(looks) {
    for await (const look of looks) {
      if (!look) {
        this.#awaitedUntil = -Infinity;
        continue;
      }
      if (!this.#isHeard) this.#steady = new Steady();
      this.#heardAt = performance.now();
      const isExcused = this.isSteering && look.advice === "off_centre";
      this.#steady.add(isExcused ? { ...look, advice: null } : look, this.#heardAt);
      if (look.takenAt < this.#since) continue;
      this.#looksSoFar++;
      // The first ones stay, as the move is measured from them.
      if (this.#looks.push(look) > REMEMBERED_LOOKS) this.#looks.splice(FRESH_LOOKS, 1);
    }
    this.#heardAt = this.#awaitedUntil = -Infinity;
  }

  async #speak(onTick) {
    for (let before = performance.now(); ; ) {
      await sleep(TICK_MS, this.#signal);
      const now = performance.now();
      if (this.holdsLesson) this.#heldMs += now - before;
      before = now;
      showFraming(this.advice, this.#heldMs >= PATIENCE_MS);
      onTick();
    }
  }
}
