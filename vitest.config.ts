import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import tsconfig from './tsconfig.json' with { type: 'json' };

// `#evidence` and its like mean the source here, as they do for tsc. At run time, package.json points them at dist/.
const alias = Object.entries(tsconfig.compilerOptions.paths).map(([name, [source]]) => ({
  find: new RegExp(`^${name}$`),
  replacement: join(import.meta.dirname, source),
}));

const withServer = { globalSetup: 'test/support/global-setup.ts', setupFiles: 'test/support/contract.ts' };

export default defineConfig({
  resolve: { alias },
  test: {
    // Generous, because these only end a test that hangs: nothing here measures speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true },
    // Tests mostly wait for a server, so even two cores are better used by two workers.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    projects: [
      {
        name: 'unit',
        include: ['{apps,packages}/*/src/**/*.test.ts', 'test/models/{strict,fitting}/*.test.ts'],
      },
      {
        name: 'server',
        include: ['test/**/*.test.ts'],
        exclude: ['test/models/{strict,fitting}/**', 'test/{slow,external,conformance,packages,agents}/**'],
        ...withServer,
      },
      // The rest are not part of `npm test`. These start servers or commands of their own,
      { name: 'slow', include: ['test/slow/**/*.test.ts'], testTimeout: 600_000, ...withServer },
      // these need other programs, such as openssl or Chromium,
      { name: 'external', include: ['test/external/**/*.test.ts'], testTimeout: 600_000, ...withServer },
      // this gives some replies only half a second, so nothing runs beside it,
      { name: 'conformance', include: ['test/conformance/*.test.ts'], testTimeout: 600_000, ...withServer },
      // these install from the npm registry,
      {
        name: 'packages',
        include: ['test/packages/*.test.ts'],
        testTimeout: 900_000,
        fileParallelism: false,
      },
      // and these run coding agents, in the network namespace that test/agents/run makes.
      { name: 'agents', include: ['test/agents/*.test.ts'], testTimeout: 600_000, fileParallelism: false },
    ].map((test) => ({ extends: true, test })),
  },
});
