import type { ReplyOf } from '#sdk';
import { targetText } from '../targets.js';
import { aligned, counted, dollars, toSecond } from '../terminal.js';
import type { CheckedFile } from './config-file.js';

type Applied = ReplyOf<'post', '/v1/projects/{project_id}/apply-config'>;
type Change = Applied['changes'][number];

const SIGNS = { create: '+', update: '~', move: '~', remove: '-' };

/** A value in YAML's flow style, with dollars beside micro-dollars. */
function shown(value: unknown, path: string): string {
  if (typeof value === 'number' && path.includes('_micros')) return `${value} (${dollars(value)})`;
  if (typeof value === 'string') return /^[a-z(][\w()./*:-]*$/i.test(value) ? value : JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map((item) => shown(item, path)).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const members = Object.entries(value).map(([key, item]) => `${key}: ${shown(item, key)}`);
  return `{ ${members.join(', ')} }`;
}

function differenceLine({ path, before, after }: Change['differences'][number]): string {
  if (before === undefined) return `    + ${path}: ${shown(after, path)}`;
  if (after === undefined) return `    - ${path}: ${shown(before, path)}`;
  return `    ~ ${path}: ${shown(before, path)} -> ${shown(after, path)}`;
}

function backtestLines(backtest: NonNullable<Applied['backtest']>): string[] {
  const { permits, from, truncated, changed, constraints_changed, unjudged, transitions, changes } = backtest;
  const rows = changes.map((each) => [
    `  ${each.permit_id}`,
    targetText(each),
    `${each.recorded.decision} -> ${each.draft.decision}`,
    each.draft.reason_code,
  ]);
  return [
    `Backtest of ${truncated ? 'the first ' : ''}${counted(permits, 'permit')} since ${toSecond(from)}: ` +
      `${changed} would be decided differently, and ${constraints_changed} would get other constraints.`,
    ...(unjudged > 0
      ? [`  ${counted(unjudged, 'tool call')} could not be judged, because arguments are not kept.`]
      : []),
    ...transitions.map(
      (each) =>
        `  ${each.from} -> ${each.to}: ${counted(each.permits, 'permit')}, ${dollars(each.spend_usd_micros)}`,
    ),
    ...(rows.length < changed ? [`  The first ${rows.length}:`] : []),
    ...aligned(rows),
  ];
}

function conclusion({ applied, changes }: Applied): string {
  if (changes.length === 0) return 'Nothing to change.';
  const count = counted(changes.length, 'change');
  return applied ? `Applied ${count}.` : `Dry run: ${count} not applied.`;
}

export function applyLines(result: Applied): string[] {
  const { changes, kept, backtest, created_keys = [] } = result;
  const paragraphs = [
    changes.flatMap(({ action, kind, name, differences }) => [
      `${SIGNS[action]} ${kind} ${name}`,
      ...differences.map(differenceLine),
    ]),
    kept.length === 0
      ? []
      : [
          'Kept, though not in the file (--prune removes from the sections that the file has):',
          ...kept.map(({ kind, name }) => `  ${kind} ${name}`),
        ],
    backtest ? backtestLines(backtest) : [],
    created_keys.length === 0
      ? []
      : [
          'Keep these keys. They are not shown again:',
          ...aligned(created_keys.map(({ name, raw_key }) => [`  ${name}`, raw_key])),
        ],
  ];
  return [...paragraphs.flatMap((lines) => (lines.length > 0 ? [...lines, ''] : [])), conclusion(result)];
}

export function exampleLines({ source, examples }: CheckedFile): string[] {
  const passed = examples.filter(({ failures }) => failures.length === 0).length;
  return [
    ...examples.flatMap(({ name, failures }, index) => [
      `${failures.length === 0 ? 'ok  ' : 'FAIL'}  ${name}`,
      ...failures.map((failure) => `      ${source.locate(`tests[${index}].expect`)}: ${failure}`),
    ]),
    `${passed} of ${counted(examples.length, 'example')} passed.`,
  ];
}
