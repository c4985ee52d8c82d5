#!/usr/bin/env node
import { run } from './program.js';

// A reader that has gone, such as `head`, must not turn a verdict into a crash.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

process.exitCode = await run(process.argv.slice(2), process);
