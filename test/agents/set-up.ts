import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'yaml';
import { ROOT } from '../support/processes.js';

const ADDRESS = 'http://127.0.0.1:4000';

function sectionNamed(name) {
  const sections = readFileSync(join(ROOT, 'docs/clients.md'), 'utf8').split(/^##+ /m);
  const section = sections.find((text) => text.startsWith(`${name}\n`));
  if (!section) throw new Error(`docs/clients.md has no section named "${name}".`);
  return section;
}

/**
 * Does what docs/clients.md tells a user of this agent to do. It writes the files in `home`, and gives the shell
 * commands that are to run first.
 *
 * @param root a path to put after Keel's address
 */
export function followDocs(agentName, home, root) {
  const section = sectionNamed(agentName).replaceAll(ADDRESS, ADDRESS + root);
  for (const [, path, content] of section.matchAll(/^In `~\/(.+?)`:\n\n```\w+\n(.*?)```/gms)) {
    mkdirSync(dirname(join(home, path)), { recursive: true });
    writeFileSync(join(home, path), content);
  }
  return [...section.matchAll(/^```sh\n(.*?)```/gms)].map(([, commands]) => commands).join('');
}

/** The shell commands by which docs/mcp.md gives an agent Keel's tools. */
export function connectTools({ program, command }) {
  const [line] = new RegExp(`^${program} mcp add .*`, 'm').exec(
    readFileSync(join(ROOT, 'docs/mcp.md'), 'utf8'),
  );
  return `${program}() { '${process.execPath}' '${command('')[0]}' "$@"; }\n${line} >&2 || exit\n`;
}

/** The model names that docs/clients.md tells an operator to point elsewhere. */
export function aliasesInDocs() {
  const [, file] = /^```yaml\n(.*?)```/ms.exec(sectionNamed('Run an agent on another model'));
  return Object.keys(parse(file).models);
}
