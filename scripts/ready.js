// Makes a checkout runnable, so that `npm start` and `npm test` need no step before them.
import { installDependencies } from './steps.js';

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Keel needs Node 20.19 or later, and this is ${process.versions.node}. Upgrade Node.`);
  process.exit(1);
}

await installDependencies();
await import('./build.js');
