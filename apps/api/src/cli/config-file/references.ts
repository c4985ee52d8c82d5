import { z } from 'zod';
import { invalidRequest } from '../../platform/errors.js';

const NAME = '[A-Za-z_][A-Za-z0-9_]*';
const REFERENCE = new RegExp(`\\$\\{(${NAME})\\}`, 'g');
const TAKES_REFERENCES =
  /^providers[.[]|^mcp_servers.+\.(upstream_url$|headers[.[])|^models.*\.targets\[\d+\]\.edits\[\d+\]\.value/;

/** The file is meant to be committed, so a key is never written in it. */
export const secretReference = z.string().regex(new RegExp(`^\\$\\{${NAME}\\}$`), {
  error: 'expected ${NAME}, an environment variable that holds the secret. Keep the secret out of this file.',
});

export const textWithReference = z.string().regex(new RegExp(REFERENCE.source), { abort: true });

function mapText(value: unknown, path: PropertyKey[], map: (text: string, field: string) => string): unknown {
  if (typeof value === 'string') return map(value, z.core.toDotPath(path));
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item, index) => mapText(item, [...path, index], map));
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, mapText(item, [...path, key], map)]),
  );
}

/** Anywhere else a reference would be taken for text, and a rule that held one would silently never match. */
export function assertReferencesInPlace(file: unknown): void {
  mapText(file, [], (text, field) => {
    const rest = text.replace(REFERENCE, '');
    if (!TAKES_REFERENCES.test(field)) {
      if (rest !== text)
        throw invalidRequest(
          field,
          '${NAME} is filled in only under providers, in the upstream_url and headers of an MCP server, and in the value of an edit',
        );
    } else if (rest.includes('${')) {
      throw invalidRequest(field, 'expected ${NAME}, with only letters, digits and _ between the braces');
    }
    return text;
  });
}

export function namesReferredTo(file: unknown): string[] {
  const names: string[] = [];
  mapText(file, [], (text) => {
    for (const [, name = ''] of text.matchAll(REFERENCE)) names.push(name);
    return text;
  });
  return names;
}

/** Fills references in. That comes after parsing, so no variable can change the shape of the file. */
export function withReferencesFilled(file: unknown, environment: NodeJS.ProcessEnv): unknown {
  return mapText(file, [], (text, field) =>
    text.replace(REFERENCE, (_, name: string) => {
      const value = Object.hasOwn(environment, name) && environment[name]?.trim();
      if (value) return value;
      const problem = `the environment variable ${name} is not set, or is empty`;
      throw invalidRequest(field, `${problem}. Export it, or put it in a .env file beside this one.`);
    }),
  );
}
