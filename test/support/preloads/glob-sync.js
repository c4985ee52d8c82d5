// The conformance suite imports `globSync`, which Node 20 lacks, for a command that the tests do not run.
import { register } from 'node:module';

const moduleOf = (source) => `data:text/javascript,${encodeURIComponent(source)}`;
const fs = moduleOf(`export * from 'node:fs';
  export { default } from 'node:fs';
  export function globSync() { throw new Error('globSync needs Node 22'); }`);

register(
  moduleOf(`export const resolve = (specifier, context, next) =>
    next(specifier === 'fs' && context.parentURL.includes('/conformance/dist/') ? ${JSON.stringify(fs)} : specifier, context);`),
);
