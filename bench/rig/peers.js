// What Keel is measured beside. A target is whatever `load` can be aimed at.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { probePort } from '../../dist/apps/api/src/platform/ports.js';
import { fromRoot, startNode } from './processes.js';

const PORTKEY = fromRoot('bench/portkey');
const PORTKEY_MAIN = `${PORTKEY}/node_modules/@portkey-ai/gateway/build/start-server.js`;

export async function startUpstream() {
  const upstream = await startNode([fromRoot('bench/rig/upstream-server.js')], {
    ready: /listening on (\S+)\n/,
  });
  const baseUrl = `${upstream.match[1]}/v1`;
  return {
    ...upstream,
    baseUrl,
    counts: () => upstream.ask('counts'),
    target: { url: `${baseUrl}/chat/completions`, headers: {} },
  };
}

export async function startPortkey(upstream) {
  if (!existsSync(PORTKEY_MAIN)) {
    console.log('Installing Portkey into bench/portkey…');
    const flags = ['--ignore-scripts', '--no-package-lock', '--no-audit', '--no-fund'];
    execFileSync('npm', ['install', '--prefix', PORTKEY, ...flags], { cwd: PORTKEY, stdio: 'inherit' });
  }
  const port = await probePort('127.0.0.1', 0);
  const portkey = await startNode(
    ['--import', `${PORTKEY}/loopback.mjs`, PORTKEY_MAIN, '--headless', `--port=${port}`],
    { ready: /Ready for connections/ },
  );
  const headers = {
    authorization: 'Bearer stand-in',
    'x-portkey-provider': 'openai',
    'x-portkey-custom-host': upstream.baseUrl,
  };
  return { ...portkey, target: { url: `http://127.0.0.1:${port}/v1/chat/completions`, headers } };
}
