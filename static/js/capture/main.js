/** The customer's journey: each step shows a screen and gives the next one, or the final status. */
import { cancelSession, fetchStatus } from "./api.js";
import { abandonLostAttempt } from "./attempt.js";
import { unlessCancelled } from "./cancel.js";
import { config } from "./config.js";
import { enableCopyButtons } from "./copy-link.js";
import { describePhone, prepareDesktop } from "./desktop.js";
import { isHandheld, isSocialApp, obstacle } from "./device.js";
import { explainEndedLink, finish } from "./ending.js";
import { keepAwake } from "./guards.js";
import { sendLiveCapture } from "./live.js";
import { Cancelled, Problem } from "./problem.js";
import { sendSample } from "./sample.js";
import { nextAction, show } from "./screens.js";
import { follow, hasEnded, showStatus } from "./status.js";
import { scoped } from "./time.js";

const POLL_MS = { verdict: 1000, desktop: 1500, idle: 5000 };
// One lost poll is not worth alarming anybody.
const MISSED_POLLS_BEFORE_WARNING = 3;

let consented = false;
let onPhone = isHandheld();

const phoneScreen = () => obstacle() ?? (isSocialApp() ? "in-app" : "consent");

/** Waits for a button, unless the session ends first. */
function ask(screen) {
  show(screen);
  const everyMs = screen === "desktop" ? POLL_MS.desktop : POLL_MS.idle;
  return scoped(({ signal }) =>
    Promise.race([
      nextAction(screen, signal).then((action) => ({ action })),
      follow({ until: hasEnded, everyMs, onPoll: describePhone, signal }).then((ended) => ({ ended })),
    ]),
  );
}

async function awaitVerdict() {
  show("analyzing");
  let missed = 0;
  const status = await follow({
    until: (latest) => latest.state !== "analyzing",
    everyMs: POLL_MS.verdict,
    onPoll(latest) {
      missed = latest ? 0 : missed + 1;
      show(missed < MISSED_POLLS_BEFORE_WARNING ? "analyzing" : "network-lost");
    },
  });
  return hasEnded(status) ? { ended: status } : { screen: "inconclusive" };
}

async function explain(error) {
  if (error instanceof Cancelled) throw error;
  if (!(error instanceof Problem)) reportError(error);
  // The real cause may be that the session has moved on, or that this was its last attempt.
  const status = error.screen === "offline" ? null : await fetchStatus();
  if (status && hasEnded(status)) return { ended: status };
  if (status?.state === "analyzing") return awaitVerdict();
  if (status) showStatus(status);
  return { screen: error.screen ?? "error" };
}

function verify(send) {
  return scoped(({ signal }) => {
    keepAwake(signal);
    return send().then(awaitVerdict, explain);
  });
}

async function step(screen) {
  const { action, ended } = await ask(screen);
  if (ended) return { ended };
  if (action === "here") {
    onPhone = true;
    return { screen: phoneScreen() };
  }
  if (action !== "capture") return verify(() => sendSample(action));
  consented ||= screen === "consent";
  // "Try again" can be reached by way of a sample or a warning, without having agreed.
  return consented ? verify(sendLiveCapture) : { screen: onPhone ? "consent" : "desktop" };
}

function cancel() {
  show("cancelling");
  return cancelSession().then((ended) => ({ ended }), explain);
}

async function main() {
  if (hasEnded(config.status)) return explainEndedLink(config.status);
  enableCopyButtons();
  prepareDesktop();
  // With no attempt left, Start could only be refused.
  const status = (!config.status.attempts_left && (await abandonLostAttempt())) || config.status;
  if (hasEnded(status)) return finish(status);
  showStatus(status);

  let next = { screen: onPhone ? phoneScreen() : "desktop" };
  if (!config.available) next = { screen: "unavailable" };
  if (onPhone && status.state === "analyzing") next = await awaitVerdict();
  while (!next.ended) next = await unlessCancelled(() => step(next.screen), cancel);
  finish(next.ended);
}

main();
