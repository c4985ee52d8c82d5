// Codex's config.toml.
import { TomlError, parse } from 'smol-toml';
import { isJsonObject } from '#evidence';
import { StartupError } from '../../../platform/errors.js';
import { listedAs, type ClientFile } from './listed.js';

/** For what comes along when a snippet is pasted. */
const FIXES = new Map([
  ['`', 'remove the lines of backticks'],
  ['\u00a0', 'this is not an ordinary space'],
  ['“', 'use straight double quotes'],
]);

const membersOf = (table: unknown) => Object.entries(isJsonObject(table) ? table : {});
const reference = (variable: unknown) => `\${${String(variable)}}`;

/** Codex names variables in settings of their own, where other clients write `${NAME}`. */
function inUsualForm(table: unknown): unknown {
  if (!isJsonObject(table)) return table;
  const { http_headers, env_http_headers, bearer_token_env_var, env, env_vars, enabled, ...rest } = table;
  const passedOn = [env_vars ?? []].flat().map((each) => String(isJsonObject(each) ? each.name : each));
  return {
    ...rest,
    disabled: enabled === false,
    env: Object.fromEntries([...passedOn.map((name) => [name, reference(name)] as const), ...membersOf(env)]),
    headers: Object.fromEntries([
      ...membersOf(http_headers),
      ...membersOf(env_http_headers).map(([name, variable]) => [name, reference(variable)] as const),
      ...(bearer_token_env_var
        ? [['Authorization', `Bearer ${reference(bearer_token_env_var)}`] as const]
        : []),
    ]),
  };
}

function parseToml(text: string, source: string) {
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // The rest of the message quotes the file, which holds secrets.
    const found = text.split('\n')[error.line - 1]?.charAt(error.column - 1) ?? '';
    const problem = FIXES.get(found) ?? error.message.split('\n')[0]?.replace(/^Invalid TOML document: /, '');
    throw new StartupError(
      `${source}, line ${error.line}, column ${error.column}: this is not valid TOML (${problem}).`,
    );
  }
}

export function readCodexFile(text: string, source: string): ClientFile {
  const listed = membersOf(parseToml(text, source).mcp_servers).flatMap(([name, table]) =>
    listedAs(name, JSON.stringify(inUsualForm(table)), source),
  );
  return { listed, listName: 'mcp_servers', inputs: new Map() };
}
