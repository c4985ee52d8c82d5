import { Stop, type StopSignal } from '../../platform/stop.js';

const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 15_000;

/** How long to leave a server alone after so many failures in a row. */
export const backoffMs = (failures: number) =>
  Math.min(FIRST_PAUSE_MS * 2 ** (failures - 1), LONGEST_PAUSE_MS);

/** The outcome of `work`, or undefined if `stop` stops first. The work goes on. */
export function unlessStopped<Result>(work: Promise<Result>, stop: StopSignal): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const withdraw = stop.whenStopped(() => resolve(undefined));
    void work.then(resolve, reject).finally(withdraw);
  });
}

/** The outcome of `work`, or undefined if it takes longer. The work goes on. */
export function within<Result>(milliseconds: number, work: Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), milliseconds);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

export async function pause(milliseconds: number, stop: StopSignal): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await unlessStopped(new Promise((resolve) => (timer = setTimeout(resolve, milliseconds))), stop);
  clearTimeout(timer);
}

export function stopAfter(milliseconds: number): StopSignal {
  const deadline = new Stop();
  setTimeout(deadline.stop, milliseconds).unref();
  return deadline;
}
