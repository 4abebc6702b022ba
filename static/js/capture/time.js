/** Settles when `start` calls back, or rejects with the signal's reason. */
export function waitFor(start, signal) {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) return reject(signal.reason);
    const abort = () => reject(signal.reason);
    signal?.addEventListener("abort", abort, { once: true });
    start((value) => {
      signal?.removeEventListener("abort", abort);
      resolve(value);
    });
  });
}

export const sleep = (ms, signal) => waitFor((done) => setTimeout(done, ms), signal);

/** `moment` is on the clock of `performance.now()`. */
export const sleepUntil = (moment, signal) => sleep(Math.ceil(moment - performance.now()), signal);

/** A pause before a retry, cut short when the network comes back. */
export function sleepOrReconnect(ms, signal) {
  return waitFor((done) => {
    const wake = () => {
      removeEventListener("online", wake);
      done();
    };
    addEventListener("online", wake);
    setTimeout(wake, ms);
  }, signal);
}

const openScopes = new Set();

export const abortEveryScope = (reason) => openScopes.forEach((scope) => scope.abort(reason));

/**
 * Runs `work` with a controller that is aborted afterwards, which ends its listeners and loops.
 * It is also aborted with the signal `parent`.
 */
export async function scoped(work, parent) {
  parent?.throwIfAborted();
  const scope = new AbortController();
  parent?.addEventListener("abort", () => scope.abort(parent.reason));
  openScopes.add(scope);
  try {
    return await work(scope);
  } finally {
    openScopes.delete(scope);
    scope.abort();
  }
}

export const whenAborted = (signal, action) =>
  signal.aborted ? action() : signal.addEventListener("abort", action, { once: true });
