import { benchVerify } from '../verify.js';

/** keel-verify, against the least that any verifier must do. */
export async function verify({ report, calls }) {
  const { runs, targets } = await benchVerify({ calls });
  report.table('A strict verification of one export', runs);
  for (const { name, value, limit } of targets) report.atMost(name, value, limit);
}
