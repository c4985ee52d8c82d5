import { stat } from 'node:fs/promises';
import {
  verifyCheckpoint,
  verifyExport,
  verifyPermit,
  type TrustOptions,
  type Verification,
} from '#evidence';
import { nodePrimitives } from '#evidence/node';
import { fetchKeyManifest, readChunks, readSmallFile } from './files.js';
import { withNodeRuntime } from './node-runtime.js';
import { Progress, type Output } from './progress.js';

/** The flags of all commands, once parsed. */
export interface Flags {
  manifest?: string;
  keyManifest?: string;
  keyManifestUrl?: URL;
  expectedPublicKey?: string;
  publicKey?: string;
  selfAttested?: boolean;
  walkEvents?: boolean;
  verifyClosure?: boolean;
  allowUnsigned?: boolean;
  replayDecisions?: boolean;
  checkpoint?: string[];
  after?: string;
  tsaCaBundle?: string;
  compat?: boolean;
  json?: boolean;
  report?: string;
}

const readIfNamed = async (path: string | undefined) =>
  path === undefined ? undefined : readSmallFile(path);

async function readTrust(flags: Flags): Promise<TrustOptions> {
  return {
    keys: flags.keyManifestUrl
      ? await fetchKeyManifest(flags.keyManifestUrl)
      : await readIfNamed(flags.keyManifest),
    publicKey: flags.expectedPublicKey ?? flags.publicKey,
    selfAttested: flags.selfAttested,
  };
}

async function checkExport(file: string, flags: Flags, terminal: Output): Promise<Verification> {
  const { compat, walkEvents, verifyClosure, allowUnsigned } = flags;
  const progress = new Progress(terminal, (await stat(file).catch(() => undefined))?.size ?? 0);
  const options = {
    ...{ compat, walkEvents, verifyClosure, allowUnsigned },
    ...(await readTrust(flags)),
    manifest: await readIfNamed(flags.manifest),
    checkpoints: await Promise.all((flags.checkpoint ?? []).map(readSmallFile)),
    tsaCaBundle: await readIfNamed(flags.tsaCaBundle),
    replayWith: flags.replayDecisions ? (await import('#policy')).Replay : undefined,
    bundle: readChunks(file),
    after: flags.after === undefined ? undefined : readChunks(flags.after),
    onProgress: progress.show,
  };
  try {
    return await withNodeRuntime((runtime) => verifyExport(options, runtime));
  } finally {
    progress.clear();
    await Promise.all([options.bundle.return(undefined), options.after?.return(undefined)]);
  }
}

async function checkCheckpoint(file: string, flags: Flags): Promise<Verification> {
  const files = { checkpoint: await readSmallFile(file), tsaCaBundle: await readIfNamed(flags.tsaCaBundle) };
  return verifyCheckpoint(
    { ...files, ...(await readTrust(flags)), compat: flags.compat },
    { primitives: nodePrimitives },
  );
}

async function checkPermit(file: string, flags: Flags): Promise<Verification> {
  return verifyPermit(
    { permit: await readSmallFile(file), ...(await readTrust(flags)), compat: flags.compat },
    nodePrimitives,
  );
}

/** Each reads the files that its flags name, and throws only if one cannot be read. */
export const COMMANDS = { export: checkExport, checkpoint: checkCheckpoint, permit: checkPermit };
