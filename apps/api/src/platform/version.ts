import { createRequire } from 'node:module';
import { dirname } from 'node:path';

const require = createRequire(import.meta.url);

export const VERSION = (require('#package.json') as { version: string }).version;

/** The folder of the checkout or installed package. */
export const PACKAGE_ROOT = dirname(require.resolve('#package.json'));
