// Turns each changed source file into JavaScript by itself. `isolatedModules` makes that equal to what tsc would
// emit, and it is several times quicker, because no declaration file is read.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { shareHiddenClasses } from './leading-spread.js';
import { digestOf, filesUnder } from './steps.js';

const RECORD = 'dist/.compiled.json';
const TRANSFORM = 'scripts/leading-spread.js';
const transformers = { after: [shareHiddenClasses] };

const outputOf = (source) => join('dist', source.replace(/\.ts$/, '.js'));

export function compile({ include, compilerOptions }) {
  const before = existsSync(RECORD) ? JSON.parse(readFileSync(RECORD, 'utf8')) : {};
  const sources = include.flatMap(filesUnder).filter((file) => /(?<!\.d)\.ts$|\.json$/.test(file));
  const now = Object.fromEntries(sources.map((file) => [file, digestOf([file, 'tsconfig.json', TRANSFORM])]));
  // With no package.json in sight, NodeNext would mean CommonJS.
  const { options } = ts.convertCompilerOptionsFromJson({ ...compilerOptions, module: 'ESNext' }, '.');

  for (const gone of Object.keys(before).filter((file) => !(file in now)))
    rmSync(outputOf(gone), { force: true });
  for (const file of sources.filter((each) => now[each] !== before[each] || !existsSync(outputOf(each)))) {
    const text = readFileSync(file, 'utf8');
    const output = file.endsWith('.json')
      ? text
      : ts.transpileModule(text, { compilerOptions: options, fileName: file, transformers }).outputText;
    mkdirSync(dirname(outputOf(file)), { recursive: true });
    writeFileSync(outputOf(file), output);
  }
  writeFileSync(RECORD, JSON.stringify(now));
}
