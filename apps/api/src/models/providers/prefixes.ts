import { PROVIDER_SPELLINGS } from '#policy';

/** From another gateway's spelling of a provider, before the slash of a model's name, to Keel's name for it. */
export const OTHER_PREFIXES: ReadonlyMap<string, string> = new Map(
  [...PROVIDER_SPELLINGS].flatMap(([name, prefixes]) => prefixes.map((prefix) => [prefix, name] as const)),
);
