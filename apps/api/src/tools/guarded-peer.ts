import type { Firewall } from '../firewall/firewall.js';
import type { Scrubber } from '../platform/secrets/scrubber.js';
import type { Peer } from './peer.js';
import { ARGUMENTS, screened } from './screening.js';

/** A peer that hears no stored credential in the course of a call, and whose answers the firewall reads as it does arguments. */
export function guarded(
  { capabilities, progress, log, ask }: Peer,
  scrubber: Scrubber,
  firewall: Firewall,
): Peer {
  return {
    capabilities,
    progress: progress && ((step) => progress(scrubber.json(step))),
    log: log && ((message) => log(scrubber.json(message))),
    ask:
      ask &&
      (async (requests) => {
        const answers = await ask(scrubber.json(requests));
        const { blocked, rule_id } = screened(firewall, ARGUMENTS, answers).found;
        if (blocked) throw new Error(`Keel's firewall blocked the answer: ${rule_id} matched.`);
        return answers;
      }),
  };
}
