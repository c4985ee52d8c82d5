/** The server's folders, lowest first. Each may import only those before it. */
const LAYERS = [
  'platform',
  'ledger',
  'identity',
  'budgets',
  'firewall',
  'policies',
  'keys',
  'permits',
  'calls',
  'models',
  'tools',
  'configuration',
  'compliance',
  'insights',
  'surfaces',
  'server',
  'cli',
];

const layers = LAYERS.slice(0, -1).map((layer, index) => ({
  name: `${layer}-imports-downward`,
  severity: 'error',
  from: { path: `^apps/api/src/${layer}/` },
  to: { path: `^apps/api/src/(${LAYERS.slice(index + 1).join('|')})/` },
}));

module.exports = {
  forbidden: [
    ...layers,
    {
      name: 'calls-know-no-price',
      severity: 'error',
      from: { path: '^apps/api/src/calls/' },
      to: { path: '^apps/api/src/budgets/' },
    },
    {
      name: 'kinds-stand-alone',
      severity: 'error',
      from: { path: '^apps/api/src/tools/' },
      to: { path: '^apps/api/src/models/' },
    },
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    { name: 'imports-resolve', severity: 'error', from: {}, to: { couldNotResolve: true } },
    { name: 'packages-know-no-app', severity: 'error', from: { path: '^packages/' }, to: { path: '^apps/' } },
    {
      name: 'apps-stand-alone',
      severity: 'error',
      from: { path: '^apps/([^/]+)/' },
      to: { path: '^apps/', pathNot: '^apps/$1/' },
    },
    {
      name: 'packages-run-in-a-browser',
      severity: 'error',
      from: { path: '^packages/[^/]+/src/', pathNot: '/node\\.ts$' },
      to: { dependencyTypes: ['core'] },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^(apps|packages)/.*(/generated/|/dist/|\\.d\\.ts$|\\.test\\.tsx?$)' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default', 'types'],
    },
  },
};
