import { z } from 'zod';
import { below, keyWarnings, policyWarnings, ruleWarnings, type Surroundings, type Warning } from '#policy';
import type { Configuration } from './configuration.js';
import { rulesOf, targetsOf } from './declared.js';

type Declared = Pick<Configuration, 'models' | 'policies' | 'limits' | 'keys'> & {
  providers?: object | null;
  mcp_servers?: object | null;
};

/** What in a keel.yaml's rules will not do as it seems to. Paths are those of the file. */
export function configWarnings(
  { providers, mcp_servers, models, policies, limits, keys }: Declared,
  before: Surroundings,
): Warning[] {
  const aliases = Object.entries(models ?? {}).map(
    ([name, declared]) =>
      [name, targetsOf(declared).map(({ provider, model }) => `${provider}/${model}`)] as const,
  );
  const ownKeys = Object.entries(keys ?? {});
  const { project, servers } = before;
  const added = Object.keys(mcp_servers ?? {}).filter((slug) => !servers?.has(slug));
  const known = {
    ...before,
    project: project && {
      ...project,
      traffic: project.traffic.expecting(ownKeys.map(([, key]) => ({ context: key?.context }))),
    },
    providers: [...before.providers, ...Object.keys(providers ?? {})],
    aliases: new Map([...before.aliases, ...aliases]),
    servers: servers && new Map([...added.map((slug) => [slug, undefined] as const), ...servers]),
    serversBeingAdded: new Set(added),
  };
  return [
    ...ownKeys.flatMap(([name, key]) =>
      below(z.core.toDotPath(['keys', name]), keyWarnings({ models: key?.models, tools: key?.tools }, known)),
    ),
    ...(policies ?? []).flatMap(({ rules }, index) =>
      below(`policies[${index}]`, policyWarnings(rules, known)),
    ),
    ...(limits ?? []).flatMap((limit, index) => {
      // A limit's other rules have the same condition and `per` as its first.
      const warnings = rulesOf(limit)
        .slice(0, 1)
        .flatMap((rule) => ruleWarnings(rule, known));
      return below(
        `limits[${index}]`,
        warnings.map((each) => ({ ...each, path: each.path.replace(/^params\./, '') })),
      );
    }),
  ];
}
