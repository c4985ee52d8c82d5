import { posix } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderProblem, folderTest } from './folders.js';

const answersOf = (folders, paths) =>
  Object.fromEntries(paths.map((path) => [path, folderTest(folders)(path)]));
const expectAll = (folders, answer, paths) =>
  expect(answersOf(folders, paths)).toEqual(Object.fromEntries(paths.map((path) => [path, answer])));

test('a path is within its folder however it is spelt', () => {
  expectAll(['/project/'], true, [
    '/project',
    '/project/',
    '/project/a b/c.txt',
    '//project//a',
    '/./project/./a',
    '/project/a/../b',
    '/other/../project/a',
    '/../project/a',
    '/project/..a/b../...',
    '/project/~',
    '/project/100%.txt',
  ]);
  expectAll(['/'], true, ['/', '/etc/passwd']);
  expectAll(['/a', '/b'], true, ['/a/x', '/b/x']);
});

test('a path that leaves the folder, or only begins like it, is not', () => {
  expectAll(['/project'], false, [
    '/',
    '/project-evil/a',
    '/project.',
    '/project/..',
    '/project/../etc/passwd',
    '/project/a/../../project-evil',
    '/project//../etc',
    '/project/./../etc',
    '/srv/project/a',
  ]);
});

test('a path that servers read in different ways is neither', () => {
  expectAll(['/project', '/caf\u00e9'], undefined, [
    '',
    '.',
    'a.txt',
    'project/a',
    '../project/a',
    '~',
    '~/project',
    '$HOME/a',
    ' /project/a',
    'C:\\project\\a',
    '/project/..\\etc',
    '/project/a\0/../../etc',
    '/project/a\n/etc/passwd',
    '/project/.. ',
    '/project/.."',
    '/project/%2e%2e/etc',
    '/project/..%2fetc',
    '/PROJECT/a',
    '/cafe\u0301/a',
    'file:///project/a',
    'https://example.com/project/a',
  ]);
});

test('a file: URI is decoded, and compared with folders that are written as one', () => {
  const folders = ['file:///my%20project'];
  expectAll(folders, true, ['file:///my%20project/a', 'FILE:///my project/a', 'file:/my%20pro%6Aect/a/../b']);
  expectAll(folders, false, [
    'file:///my%20project/../a',
    'file:///my%20project/%2e%2E/a',
    'file:///my%20projects',
  ]);
  expectAll(folders, undefined, [
    '/my project/a',
    'file://host/my%20project/a',
    'file:my%20project/a',
    'file:///my%20project/..%2Fa',
    'file:///my%20project/%252e%252e/a',
    'file:///my%20project/%5C..',
    'file:///my%20project/%00',
    'file:///my%20project/%',
    'file:///my%20project/.\t./a',
    'file:///etc/passwd?/../../my%20project/a',
    'file:///etc/passwd#/../../my%20project/a',
    'file:///etc//../my%20project/a',
  ]);
});

test("every answer agrees with Node's own reading of a path or a URI", () => {
  const names = fc.array(fc.constantFrom('p', 'p', 'p-evil', 'a', '..', '.', '', '%2e%2e', '%70'), {
    maxLength: 6,
  });
  const isBelow = (path) => `${posix.resolve(path)}/`.startsWith('/p/');
  const answers = fc.sample(names, { seed: 16, numRuns: 2000 }).flatMap((each) => {
    const path = `/${each.join('/')}`;
    return [
      [path, folderTest(['/p'])(path), isBelow(path)],
      [
        path,
        folderTest(['file:///p'])(`file://${path}`),
        isBelow(decodeURI(new URL(`file://${path}`).pathname)),
      ],
    ];
  });
  expect(answers.filter(([, answer, truth]) => answer === !truth)).toEqual([]);
  expect(answers.filter(([, answer]) => answer).length).toBeGreaterThan(300);
});

test.each([
  ['project', 'expected an absolute folder'],
  ['~/project', 'expected an absolute folder'],
  [[], 'expected an absolute folder'],
  [['/a', 5], 'expected an absolute folder'],
  [undefined, 'expected an absolute folder'],
  ['/project/**', 'takes no *'],
  ['C:\\project', 'Windows paths are not read'],
])('refuses the folder %j', (folder, reason) => {
  expect(folderProblem(folder)).toContain(reason);
});
