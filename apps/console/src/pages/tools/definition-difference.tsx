import { Fragment } from 'react';
import type { Schemas } from '#sdk';
import { revealed } from '../../text/words.js';
import { Difference, WordDifference } from '../../ui/difference.js';

type Change = Schemas['McpChange'];

const TITLES = new Map([
  ['description', 'Description'],
  ['instructions', 'Instructions'],
  ['title', 'Title'],
  ['inputSchema', 'Parameters'],
  ['arguments', 'Parameters'],
  ['outputSchema', 'Result'],
  ['annotations', 'Annotations'],
]);

const membersOf = (content: Change['before']) =>
  new Map(Object.entries(typeof content === 'string' ? { instructions: content } : (content ?? {})));

/** The order of an object's members means nothing, so it must not look like a change. */
const inOrder = (_: string, value: unknown) =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1)))
    : value;

const jsonOf = (value: unknown) => (value === undefined ? '' : `${JSON.stringify(value, inOrder, 2)}\n`);

/** Each member of a definition that differs from the one that was last accepted. */
export function DefinitionDifference({ of: change }: { of: Change }) {
  const [before, after] = [membersOf(change.before), membersOf(change.after)];
  return [...new Set([...TITLES.keys(), ...before.keys(), ...after.keys()])].map((name) => {
    const [from, to] = [before.get(name), after.get(name)];
    if (name === 'name' || jsonOf(from) === jsonOf(to)) return null;
    const [said, says] = [from ?? '', to ?? ''];
    return (
      <Fragment key={name}>
        <small className="muted">{TITLES.get(name) ?? <code>{revealed(name)}</code>}</small>
        {typeof said === 'string' && typeof says === 'string' && said !== says ? (
          <WordDifference from={said} to={says} />
        ) : (
          <Difference from={jsonOf(from)} to={jsonOf(to)} />
        )}
      </Fragment>
    );
  });
}
