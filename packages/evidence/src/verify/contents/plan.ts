import type { JsonObject } from '../../canonical.js';
import { claimsPermit } from '../export-manifest.js';
import type { Runtime } from '../runtime.js';
import type { TimestampOptions } from '../timestamps.js';
import type { Trust } from '../trust.js';
import type { Anchor } from './extent.js';
import type { Stage } from './findings.js';
import type { ReplayEngine } from './replay.js';

export interface ContentOptions extends TimestampOptions {
  /** Make only the checks of Keel's public verifier, and only those asked for. */
  compat?: boolean;
  /** Fail unless the chain can be walked. Strict checking walks whatever chain there is. */
  walkEvents?: boolean;
  /** Fail unless closures can be checked. Strict checking checks them if it has a key manifest. */
  verifyClosure?: boolean;
  /** Make each decision again with this engine: `Replay`, from the policy package. */
  replayWith?: ReplayEngine;
}

export interface ContentContext {
  runtime: Runtime;
  trust: Trust;
  options: ContentOptions;
  manifest: JsonObject;
  anchors: Anchor[];
  onEntry?: (entry: JsonObject) => void;
}

/** What Keel's public verifier would run comes first, so that a file it refuses gets the code it would give. */
export function stagesFor({ options, manifest, trust }: ContentContext): Stage[] {
  const asked: Stage[] = ['reference', 'structure'];
  if (claimsPermit(manifest)) asked.push('permits');
  if (options.walkEvents) asked.push('order', 'links');
  if (options.verifyClosure) asked.push('closures');
  if (options.compat) return asked;
  const rest: Stage[] = [
    'order',
    'links',
    ...(trust.keys ? ['closures' as const] : []),
    'permits',
    'strict',
    'replay',
  ];
  return [...new Set([...asked, ...rest])];
}
