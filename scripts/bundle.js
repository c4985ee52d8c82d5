// Builds a package that installs alone: `node scripts/bundle.js sdk` or `verifier`. `npm pack` runs it.
import { chmodSync, cpSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installDependencies, node, step } from './steps.js';

await installDependencies();
const { build } = await import('rolldown');

/** Bundles with every dependency inside, and the licences that this obliges us to pass on. */
async function bundle(folder, input, outputs) {
  const { peerDependencies = {} } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  rmSync(join(folder, 'dist'), { recursive: true, force: true });
  const modules = [];
  for (const { platform, ...output } of outputs) {
    const built = await build({
      input,
      platform,
      external: Object.keys(peerDependencies),
      resolve: { mainFields: ['module', 'main'] },
      tsconfig: 'tsconfig.json',
      output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js', ...output },
    });
    modules.push(...built.output.flatMap((chunk) => chunk.moduleIds ?? []));
  }
  writeFileSync(join(folder, 'dist/LICENSES.txt'), licencesOf(modules));
}

function licencesOf(modules) {
  const packages = modules.flatMap(
    (id) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll('\\', '/'))?.[0] ?? [],
  );
  return ['.', ...new Set(packages.sort())]
    .map((folder) => {
      const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
      const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
      return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
    })
    .join('\n\n');
}

async function sdk(folder) {
  const entries = [
    'index',
    ...['openai', 'anthropic', 'google', 'xai', 'meta'].map((name) => `providers/${name}`),
  ];
  await bundle(folder, Object.fromEntries(entries.map((name) => [name, `${folder}/src/${name}.ts`])), [
    { platform: 'neutral', format: 'esm', dir: `${folder}/dist/esm` },
    { platform: 'neutral', format: 'cjs', dir: `${folder}/dist/cjs`, exports: 'named' },
  ]);
  writeFileSync(`${folder}/dist/cjs/package.json`, '{ "type": "commonjs" }\n');

  const declarations = `${folder}/dist/declarations`;
  node('node_modules/typescript/bin/tsc', '-p', `${folder}/tsconfig.types.json`, '--outDir', declarations);
  for (const format of ['esm', 'cjs']) {
    cpSync(`${declarations}/${folder}/src`, `${folder}/dist/${format}`, { recursive: true });
    cpSync(`${folder}/types`, `${folder}/dist/${format}/providers`, { recursive: true });
  }
  rmSync(declarations, { recursive: true });
}

async function verifier(folder) {
  const input = ['main', 'worker'].map((name) => `${folder}/src/${name}.ts`);
  await bundle(folder, input, [{ platform: 'node', format: 'esm', dir: `${folder}/dist` }]);
  chmodSync(`${folder}/dist/main.js`, 0o755);
}

const [folder, make] = { sdk: ['packages/sdk', sdk], verifier: ['apps/verifier-cli', verifier] }[
  process.argv[2]
];
await step(`${folder}/dist/.stamp`, [folder, 'packages', 'package-lock.json', 'scripts/bundle.js'], () =>
  make(folder),
);
