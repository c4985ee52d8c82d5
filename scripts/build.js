// Compiles into dist/. Types are checked by `npm run check`, not here, to keep a start quick.
import { chmodSync, cpSync, readFileSync } from 'node:fs';
import { node, step } from './steps.js';

// Reaching this point means that the dependencies are in place, whoever installed them.
await step('node_modules/.keel-installed', ['package-lock.json'], () => {});

await step('apps/api/src/platform/database/generated/.stamp', ['prisma/schema', 'package-lock.json'], () => {
  node('node_modules/prisma/build/index.js', 'generate', '--no-hints');
});

const tsconfig = JSON.parse(readFileSync('tsconfig.json', 'utf8'));
await step('dist/.stamp', [...tsconfig.include, 'tsconfig.json', 'package.json'], async () => {
  console.error('Building…');
  (await import('./compile.js')).compile(tsconfig);
  const { bin } = JSON.parse(readFileSync('package.json', 'utf8'));
  for (const command of Object.values(bin)) chmodSync(command, 0o755);
});

// Copied, because the package itself is eight times the size and reports each install to a third party.
await step('dist/reference/.stamp', ['node_modules/swagger-ui-dist/package.json'], () => {
  for (const file of [
    'swagger-ui-bundle.js',
    'swagger-ui-bundle.js.LICENSE.txt',
    'swagger-ui.css',
    'LICENSE',
    'NOTICE',
  ])
    cpSync(`node_modules/swagger-ui-dist/${file}`, `dist/reference/${file}`);
});

await step(
  'dist/.console.stamp',
  ['apps/console', 'packages/evidence/src', 'packages/policy/src', 'packages/sdk/src', 'package-lock.json'],
  () => {
    console.error('Building the console…');
    node('node_modules/vite/bin/vite.js', 'build', 'apps/console');
  },
);
