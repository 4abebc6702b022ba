/** Keeps sensors that cannot pass from costing an attempt. */
import { isEmbedded } from "./device.js";
import { onMotion } from "./motion.js";
import { Problem } from "./problem.js";
import { RECENT_MS, diagnose } from "./sensor-faults.js";
import * as stage from "./stage.js";
import { sleep } from "./time.js";

const PROOF_TIMEOUT_MS = 3000;
const TILT_TIMEOUT_MS = 8000;
const PROOF_POLL_MS = 50;
const WATCH_POLL_MS = 500;

const noSensor = () => new Problem(isEmbedded() ? "in-app" : "no-gyroscope");

/** Listens until `signal` aborts. Each method throws the problem that it finds. */
export class SensorGuard {
  #readings = [];

  constructor(signal) {
    onMotion((reading) => this.#readings.push(reading), signal);
  }

  #verdict() {
    this.#readings = this.#readings.filter(({ t }) => performance.now() - t < RECENT_MS);
    const verdict = diagnose(this.#readings);
    if (verdict === "dead") throw noSensor();
    if (verdict === "slow") throw new Problem("motion-slow");
    return verdict;
  }

  async #until(isEnough, timeoutMs, signal) {
    for (let waited = 0; !isEnough(this.#verdict()); waited += PROOF_POLL_MS) {
      if (waited > timeoutMs) throw noSensor();
      await sleep(PROOF_POLL_MS, signal);
    }
  }

  /** Browsers grant permission with no sensor behind it, so only readings from both count. */
  prove(signal) {
    return this.#until((verdict) => verdict !== "absent", PROOF_TIMEOUT_MS, signal);
  }

  /** Never resolves. Nobody should practise with a dot that cannot follow them. */
  async watch(signal) {
    for (;;) {
      await sleep(WATCH_POLL_MS, signal);
      this.#verdict();
    }
  }

  /** Whether there was no doubt. If there was, the customer has tilted the phone to settle it. */
  async confirm(signal) {
    if (this.#verdict() === "fine") return true;
    stage.showCountdown("");
    stage.prompt("tilt");
    stage.advise("testing-sensor");
    await this.#until(() => this.#readings.some(({ gyro }) => gyro.some(Boolean)), TILT_TIMEOUT_MS, signal);
    await this.prove(signal);
    return false;
  }
}
