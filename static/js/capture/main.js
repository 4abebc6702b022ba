/** The customer's journey: each step shows a screen and gives the next one, or the final status. */
import { cancelSession, fetchStatus } from "./api.js";
import { abandonLostAttempt, isAttempting } from "./attempt.js";
import { unlessCancelled } from "./cancel.js";
import { config } from "./config.js";
import { enableCopyButtons } from "./copy-link.js";
import { describePhone, prepareDesktop, wayBack } from "./desktop.js";
import { isApple, isHandheld, isSocialApp, obstacle } from "./device.js";
import { explainEndedLink, finish } from "./ending.js";
import { keepAwake } from "./guards.js";
import { sendLiveCapture } from "./live.js";
import { Cancelled, Problem } from "./problem.js";
import { reportScreen } from "./report.js";
import { sendSample } from "./sample.js";
import { keepAdviceFor, nextAction, show, showNetworkLost } from "./screens.js";
import { allowSideways } from "./sideways.js";
import { canStart, follow, hasEnded, latestStatus, showStatus } from "./status.js";
import { scoped } from "./time.js";

const POLL_MS = { verdict: 1000, desktop: 1500, "no-attempts": 1500, camera: 2000, idle: 5000 };
// One lost poll is not worth alarming anybody.
const MISSED_POLLS_BEFORE_WARNING = 3;
// The causes of an attempt that left no video to judge.
const UNFINISHED = ["interrupted", "restarted", "not_sealed"];

let consented = false;
let onPhone = isHandheld();

function phoneScreen({ hint_code }) {
  if (obstacle()) return obstacle();
  if (hint_code) return UNFINISHED.includes(hint_code) ? "unfinished" : "inconclusive";
  return isSocialApp() ? "in-app" : "consent";
}

/** Where a page belongs that has no attempt of its own under way. */
function resume(status) {
  if (hasEnded(status)) return { ended: status };
  if (!onPhone) return { screen: "desktop" };
  if (status.state === "analyzing") return awaitVerdict();
  return { screen: canStart(status) ? phoneScreen(status) : "no-attempts" };
}

/** Waits for a button, unless the session moves on first. */
function ask(screen) {
  show(screen);
  reportScreen(screen);
  const everyMs = POLL_MS[screen] ?? POLL_MS.idle;
  const isSettled = (status) => hasEnded(status) || canStart(status) || status.state === "analyzing";
  const until = screen === "no-attempts" ? isSettled : hasEnded;
  return scoped(({ signal }) =>
    Promise.race([
      nextAction(screen, signal).then((action) => ({ action })),
      wayBack(screen, signal).then(() => ({ action: "desktop" })),
      follow({ until, everyMs, onPoll: describePhone, signal }).then((status) => ({ status })),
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
      if (missed < MISSED_POLLS_BEFORE_WARNING) show("analyzing");
      else showNetworkLost("awaits-verdict");
    },
  });
  return hasEnded(status) ? { ended: status } : { screen: "inconclusive" };
}

async function explain(error) {
  if (error instanceof Cancelled) throw error;
  if (!(error instanceof Problem)) reportError(error);
  // The real cause may be that the session has moved on, or that this was its last attempt.
  const status = error.status ?? (error.screen === "offline" ? null : await fetchStatus());
  if (status) showStatus(status);
  if (status && hasEnded(status)) return { ended: status };
  if (status?.state === "analyzing") return awaitVerdict();
  if (error.screen === "no-attempts" && status && canStart(status)) return resume(status);
  // A seal or an upload is also refused when another page has started again.
  const blamesDelay = ["too-late", "not-sent"].includes(error.screen);
  if (blamesDelay && status && status.hint_code !== "not_sealed") return { screen: "unfinished" };
  return { screen: error.screen ?? "error" };
}

/** Stops `scope`, and with it the camera, once the session has no more use for a capture. */
async function stopWhenOvertaken(scope) {
  const until = (status) => hasEnded(status) || !(isAttempting() || canStart(status));
  const status = await follow({ until, everyMs: POLL_MS.camera, signal: scope.signal });
  scope.abort(new Problem("no-attempts", status));
  scope.signal.throwIfAborted();
}

function verify(send) {
  if (!canStart(latestStatus())) return { screen: "no-attempts" };
  return scoped(({ signal }) => {
    keepAwake(signal);
    // A race, because a step that waits on a permission prompt cannot be aborted.
    const sent = scoped((scope) => Promise.race([send(scope.signal), stopWhenOvertaken(scope)]));
    return sent.then(awaitVerdict, explain);
  });
}

async function step(screen) {
  const { action, status } = await ask(screen);
  if (status) return resume(status);
  if (action === "here" || action === "desktop") {
    onPhone = action === "here";
    return resume(latestStatus());
  }
  if (action !== "capture") return verify((signal) => sendSample(action, signal));
  if (screen === "sideways") allowSideways();
  consented ||= screen === "consent";
  // "Try again" can be reached by way of a sample, a warning or a reload, without having agreed.
  return consented && onPhone ? verify(sendLiveCapture) : { screen: onPhone ? "consent" : "desktop" };
}

function cancel() {
  show("cancelling");
  return cancelSession().then((ended) => ({ ended }), explain);
}

async function main() {
  if (hasEnded(config.status)) return explainEndedLink(config.status);
  enableCopyButtons();
  keepAdviceFor(isApple() ? "apple" : "other");
  prepareDesktop();
  const isRecording = !["idle", "analyzing"].includes(config.status.state);
  const status = (isRecording && (await abandonLostAttempt())) || config.status;
  showStatus(status);

  const isOpen = config.available || hasEnded(status) || status.state === "analyzing";
  let next = isOpen ? await resume(status) : { screen: "unavailable" };
  while (!next.ended) next = await unlessCancelled(() => step(next.screen), cancel);
  finish(next.ended);
}

main();
