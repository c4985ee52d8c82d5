import type { StopSignal } from '../../platform/stop.js';
import { backoffMs, pause, within } from './waiting.js';

/** Some servers send nothing, not even headers, until they have something to say. */
const OPENING_MS = 1000;
/** A stream that lasted this long did not fail: a proxy closed it, say. */
const LASTED_MS = 10_000;

/**
 * Keeps open a stream on which a server sends notices, until `stop` stops. Resolves when it first opens, or soon,
 * with false if the server has declined.
 *
 * @param read reads one stream to its end, and gives whether another is worth asking for
 * @param resumed called each time that a later one opens
 */
export async function keepOpen(
  read: (opened: () => void) => Promise<boolean>,
  resumed: () => void,
  stop: StopSignal,
): Promise<boolean> {
  const keep = async (begun: (isWanted: boolean) => void) => {
    let failures = 0;
    for (let opened = () => begun(true); !stop.stopped; opened = resumed) {
      const began = performance.now();
      const isWanted = await read(opened).catch(() => true);
      begun(isWanted);
      if (!isWanted) return;
      failures = performance.now() - began > LASTED_MS ? 1 : failures + 1;
      await pause(backoffMs(failures), stop);
    }
  };
  return (await within(OPENING_MS, new Promise<boolean>((resolve) => void keep(resolve)))) ?? true;
}
