import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { KEEL, launch, temporaryFolder } from '../../support/processes.js';

/** Someone's terminal: a folder of their own, and `keel` pointed at the shared server. */
export function openTerminal(env = {}) {
  const folder = temporaryFolder();
  const start = (args, extra = {}) =>
    launch(KEEL, args, {
      cwd: folder,
      env: { HOME: folder, KEEL_BASE_URL: inject('keel').url, ...env, ...extra },
    });
  /** Gives `{ code, stdout, stderr }`. A string is split at its spaces. */
  const run = (args, { input = '', env: extra = {} } = {}) => {
    const { child, ended } = start(typeof args === 'string' ? args.split(' ') : args, extra);
    child.stdin.end(input);
    return ended;
  };
  /** What a command that must succeed prints. */
  const keel = async (...command) => {
    const { code, stdout, stderr } = await run(...command);
    if (code !== 0) throw new Error(`keel ${command[0]} ended with ${code}: ${stderr}${stdout}`);
    return stdout;
  };
  return { folder, start, run, keel, write: (name, content) => writeFileSync(join(folder, name), content) };
}

/** A terminal in which the owner acts on `project`. */
export const ownersTerminal = (project) =>
  openTerminal({ KEEL_TOKEN: project.owner.token, KEEL_PROJECT_ID: project.id });
