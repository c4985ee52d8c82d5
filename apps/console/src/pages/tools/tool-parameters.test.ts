import { expect, test } from 'vitest';
import { parametersOf } from './tool-parameters.js';

test('follows references, unions and lists', () => {
  const schema = {
    type: 'object',
    required: ['edits'],
    properties: {
      edits: { type: 'array', description: 'What to change', items: { $ref: '#/$defs/Edit' } },
      mode: { anyOf: [{ type: 'string', enum: ['dry', 'real'] }, { type: 'null' }] },
    },
    $defs: { Edit: { type: 'object', required: ['line'], properties: { line: { type: 'integer' } } } },
  };
  expect(parametersOf(schema)).toEqual([
    { path: 'edits', types: ['array'], required: true, description: 'What to change', choices: [] },
    { path: 'edits.*', types: ['object'], required: false, choices: [] },
    { path: 'edits.*.line', types: ['integer'], required: true, choices: [] },
    { path: 'mode', types: ['string', 'null'], required: false, choices: ['dry', 'real'] },
  ]);
});

test('ends on a schema that refers to itself, and reads past what is malformed', () => {
  const looped = { allOf: [{ $ref: '#' }], properties: { next: { $ref: '#' } } };
  expect(parametersOf(looped).at(-1).path).toBe('next.next.next.next');
  expect(parametersOf({ required: 5, properties: { a: null, b: { type: {}, description: {} } } })).toEqual([
    { path: 'a', types: [], required: false, choices: [] },
    { path: 'b', types: [], required: false, choices: [] },
  ]);
  expect(parametersOf(undefined)).toEqual([]);
});
