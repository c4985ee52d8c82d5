import { Installation } from '../rig/keel.js';
import { interleave, timed } from '../rig/load.js';

/** From the command to a server that answers, with the embedded Postgres already created but not running. */
export async function start({ report, own, rounds }) {
  const keel = own(await Installation.start());
  const restart = async () => {
    await keel.server.stop();
    return { ms: await timed(() => keel.start()) };
  };
  const { warm } = await interleave(rounds, { warm: restart });
  report.atMost('seconds from a warm start to ready', warm.ms / 1000, 3);
}
