#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Command } from 'commander';
import {
  KeyManifest,
  VerificationFailure,
  readBundle,
  verifyClosures,
  verifyExportSignature,
  walkChain,
} from '#evidence';
import { nodePrimitives } from '#evidence/node';

interface ExportOptions {
  exportFile: string;
  manifest: string;
  keyManifest: string;
  walkEvents?: boolean;
  verifyClosure?: boolean;
}

const readJson = (path: string): unknown => JSON.parse(readFileSync(path, 'utf8'));

function verifyExport(options: ExportOptions): void {
  const file = readFileSync(options.exportFile);
  const keys = new KeyManifest(readJson(options.keyManifest));
  const signed = verifyExportSignature(nodePrimitives, file, readJson(options.manifest), keys);
  console.log(`VERIFIED
  Export:       ${basename(options.exportFile)}
  Content hash: ${signed.contentHash}
  Signature:    ${signed.signature.slice(0, 40)}...
  Public key:   ${signed.publicKey}
  Key id:       ${signed.keyId}
  Trust source: key manifest (${options.keyManifest}) key_id=${signed.keyId} status=${signed.keyStatus}`);
  if (!options.walkEvents && !options.verifyClosure) return;

  const bundle = readBundle(file);
  if (options.walkEvents) {
    const { scopes, entries } = walkChain(nodePrimitives, bundle.entries);
    for (const [scope, first] of scopes) {
      console.log(
        `WALK-EVENTS: chain_scope=${scope} first sequence_number=${first}, prev_hash unverifiable from this bundle (continuity prior to window requires server-side verify_chain_integrity)`,
      );
    }
    console.log(`WALK-EVENTS: VERIFIED
  chain_scopes:        ${scopes.size}
  entries_walked:      ${entries}
  record_hash_checks:  ${entries} PASS
  prev_hash_checks:    ${entries - scopes.size} PASS (excludes window-edge entries)
  sequence_checks:     ${entries - scopes.size} PASS`);
  }
  if (options.verifyClosure) {
    const summary = verifyClosures(nodePrimitives, bundle, keys);
    console.log(`VERIFY-CLOSURE: VERIFIED
  chain_scopes:        ${summary.scopes.size}
  closures_verified:   ${summary.closures}
  signature_checks:    ${summary.closures} PASS
  digest_checks:       ${summary.responseDigests} PASS
  dispatch_digest_check: ${summary.dispatchDigests > 0 ? 'PASS' : 'SKIPPED'}`);
  }
}

const program = new Command('keel-verify')
  .description('Check Keel evidence offline.')
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2));
program
  .command('export')
  .description('verify a signed export')
  .requiredOption('--export-file <file>', 'the bundle, exactly as downloaded')
  .requiredOption('--manifest <file>', 'its signed manifest')
  .requiredOption('--key-manifest <file>', 'the public keys to trust')
  .option('--walk-events', 'recompute the hash chain')
  .option('--verify-closure', 'check the signed closure of every call')
  .action(verifyExport);

try {
  program.parse();
} catch (error) {
  const code =
    error instanceof VerificationFailure && /^(WALK|STRICT)_/.test(error.code) ? `${error.code}: ` : '';
  console.error(`FAILED: ${code}${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
}
