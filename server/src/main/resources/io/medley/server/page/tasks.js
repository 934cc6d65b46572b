import { say } from './dom.js';

export const RETRY_MILLIS = 1500;
const troubles = new Map();

export const pause = (millis) => new Promise((done) => setTimeout(done, millis));

/** Shows a task's error in the banner, until the same task reports null. */
export function report(task, error) {
  if (error) troubles.set(task, error.mayPass ? `${error.message}. Trying again…` : error.message);
  else troubles.delete(task);
  say('trouble', [...troubles.values()].at(-1));
}

/**
 * Wraps a task so that one run goes on at a time, with a pause after it, and the last call counts.
 * A run that fails for a reason that may pass is repeated until it works.
 */
export function latest(task, pauseMillis) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    while (wanted) {
      wanted = false;
      const error = await task().then(() => null, (failure) => failure);
      report(task, error);
      wanted ||= Boolean(error?.mayPass);
      await pause(error?.mayPass ? RETRY_MILLIS : pauseMillis);
    }
    running = false;
  };
}
