import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { textOf, type KeelClient } from '#sdk';
import { StartupError } from '../../platform/errors.js';
import { PACKAGE_ROOT } from '../../platform/version.js';
import { saveExport, verifyArguments } from '../saved-export.js';
import { NO_LARGE_REFUNDS, REFUND, connectAgent, startShop } from './shop.js';
import { startStandIn } from './stand-in.js';

const VERIFIER = join(PACKAGE_ROOT, 'dist/apps/verifier-cli/src/main.js');

function expectThat(condition: boolean, what: string): void {
  if (!condition) throw new StartupError(`The demo expected ${what}, and it did not happen.`);
}

async function showCalls(owner: KeelClient, application: KeelClient, project_id: string): Promise<void> {
  const standIn = await startStandIn();
  try {
    await owner.request('put', '/v1/projects/{project_id}/providers/{provider}/key', {
      params: { provider: 'openai' },
      body: { raw_key: 'stand-in-key', base_url: standIn.baseUrl },
    });
    await owner.request('post', '/v1/policies', {
      body: {
        project_id,
        name: 'Small models only',
        policy_json: {
          rules: [{ if: { all: [] }, action: 'deny_if_model_not_in', params: { allowed: ['gpt-4o-mini'] } }],
        },
      },
    });
    console.log('\n1. A policy allows gpt-4o-mini and no other model.');

    for (const [step, model, status] of [
      [2, 'gpt-4o-mini', 200],
      [3, 'gpt-4o', 403],
    ] as const) {
      const input = { messages: [{ role: 'user', content: 'Say hello.' }] };
      const execution = await application.execute.run({ provider: 'openai', model, input });
      const { decision, permit_id } = execution.governance;
      console.log(`\n${step}. A call to ${model}: ${decision}, permit ${permit_id}`);
      console.log(`   ${execution.status_code} ${textOf(execution) ?? execution.error?.message}`);
      console.log(`   Calls that have reached the stand-in: ${standIn.calls()}`);
      expectThat(execution.status_code === status && standIn.calls() === 1, `a ${status} for ${model}`);
    }
  } finally {
    standIn.close();
  }
}

async function showTools(owner: KeelClient, application: KeelClient, project_id: string): Promise<void> {
  const shop = await startShop();
  try {
    await shop.addTo(owner);
    await owner.request('post', '/v1/policies', {
      body: { project_id, name: 'No large refunds', policy_json: { rules: [NO_LARGE_REFUNDS] } },
    });
    console.log(
      '\n4. A local MCP server has a tool that refunds. A policy denies it when its amount is above 100.',
    );

    const agent = await connectAgent(application);
    for (const [step, amount, decision] of [
      [5, 40, 'allow'],
      [6, 400, 'deny'],
    ] as const) {
      const { content, isError } = await agent.callTool({ name: REFUND, arguments: { order: 1041, amount } });
      const decided = isError ? 'deny' : 'allow';
      console.log(`\n${step}. An agent calls ${REFUND} with the amount ${amount}: ${decided}`);
      for (const part of content) if (part.type === 'text') console.log(part.text.replace(/^/gm, '   '));
      console.log(`   Refunds that have reached the MCP server: ${shop.refunds()}`);
      expectThat(decided === decision && shop.refunds() === 1, `${decision} for a refund of ${amount}`);
    }
    await agent.close();
  } finally {
    shop.close();
  }
}

function verify(folder: string, bundle: string): number | null {
  const flags = verifyArguments({ bundle, manifest: 'manifest.json', keys: 'keys.json' }, true);
  console.log(`   $ keel-verify ${flags.join(' ')}`);
  const { status, stdout, stderr } = spawnSync(process.execPath, [VERIFIER, ...flags], {
    cwd: folder,
    encoding: 'utf8',
  });
  console.log(`${stdout}${stderr}exit code ${status}`.replace(/^/gm, '   '));
  return status;
}

async function showEvidence(owner: KeelClient, folder: string): Promise<void> {
  const { files } = await saveExport(owner, { include_chain_entries: true }, () => folder);
  console.log('\n7. A signed export, checked offline:');
  expectThat(verify(folder, 'bundle.json') === 0, 'the export to verify');

  const altered = readFileSync(files.bundle, 'utf8').replace('"decision":"deny"', '"decision":"allow"');
  writeFileSync(join(folder, 'altered.json'), altered);
  console.log('\n8. The same export, with one "deny" changed to "allow":');
  expectThat(verify(folder, 'altered.json') === 1, 'the altered export to fail');
  console.log(`\nThe files are in ${folder}`);
}

/** An allowed call and a denied one, to a model and to a tool, and an export that shows them all, which is left in `folder`. */
export async function tour(
  owner: KeelClient,
  application: KeelClient,
  projectId: string,
  folder: string,
): Promise<void> {
  await showCalls(owner, application, projectId);
  await showTools(owner, application, projectId);
  await showEvidence(owner, folder);
}
