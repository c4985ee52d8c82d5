import { isJsonObject, type JsonObject } from '../../canonical.js';
import type { Primitives } from '../../primitives.js';
import { claim, counted, type Claim } from '../claims.js';
import { hashesTo, objectOrEmpty } from '../values.js';
import { VerificationFailure, show } from '../failure.js';
import { assertKeyInForce, unresolvable, type KeyManifest } from '../key-manifest.js';
import {
  checkCopiedTime,
  checkPermitBody,
  forgedPermit,
  permitFailure,
  permitSignature,
} from '../signed-permit.js';
import type { Findings } from './findings.js';

/** Each signed permit in an export, and the policy snapshots that they name. */
export class SignedPermits {
  private count = 0;
  /** Each snapshot hash and project id, with the first permit that names it. */
  private readonly snapshots = new Map<unknown, unknown>();
  private readonly projects = new Map<unknown, unknown>();

  /** @param required whether it is a failure that there is no key manifest to check them with */
  constructor(
    private readonly primitives: Primitives,
    private readonly findings: Findings,
    private readonly keys: KeyManifest | undefined,
    private readonly required: boolean,
  ) {}

  /** @param isCopy whether a permit with this hash and signature has been checked already */
  check(permit: JsonObject, isCopy = false): void {
    const { primitives, findings, keys } = this;
    const hash = checkPermitBody(primitives, permit);
    findings.attempt('strict', () => checkCopiedTime(permit));
    if (isCopy) return;
    const payload = objectOrEmpty(permit.canonical_payload);
    const id = show(payload.permit_id);
    this.count++;
    if (!this.snapshots.has(payload.policy_snapshot_hash))
      this.snapshots.set(payload.policy_snapshot_hash, id);
    if (!this.projects.has(payload.project_id)) this.projects.set(payload.project_id, id);

    if (!keys && !this.required) return;

    const { key, check } = permitSignature(primitives, permit, hash, (keyId) => {
      if (!keys) throw unresolvable('cannot be checked without a key manifest');
      return keys.byId('permit_binding_signing', keyId);
    });
    findings.expectSigned('permits', check, id, forgedPermit);
    findings.attempt('strict', () => assertKeyInForce(key, payload.issued_at, `permit_id=${id}`));
  }

  /** The strict checks that need the whole file. */
  finish({ policy_snapshots: snapshots }: JsonObject, projectId: unknown): void {
    for (const [project, id] of this.projects) {
      if (projectId == null || project === projectId) continue;
      throw permitFailure(id, 'STRICT_SCOPE_MISMATCH', `belongs to another project, ${show(project)}`);
    }
    if (!isJsonObject(snapshots)) return;
    for (const [hash, snapshot] of Object.entries(snapshots)) {
      if (hashesTo(this.primitives, hash, snapshot)) continue;
      throw new VerificationFailure(
        'STRICT_POLICY_EDITED',
        `The policy snapshot ${show(hash)} does not have that hash.`,
      );
    }
    for (const [hash, id] of this.snapshots) {
      if (hash === null || Object.hasOwn(snapshots, show(hash))) continue;
      throw permitFailure(
        id,
        'STRICT_POLICY_MISSING',
        `names the policy snapshot ${show(hash)}, which is not in the file`,
      );
    }
  }

  /** @param unsigned how many permits the file mentions without their signed form */
  claim(unsigned: number): Claim {
    const say = (proved: boolean, message: string) => claim('permit.decision.v1', proved, message);
    if (this.count === 0) return say(false, 'The file holds no signed permits.');
    if (!this.keys) return say(false, 'Their signatures can be checked only with a key manifest.');
    const checked = `${counted(this.count, 'signed permit')} checked`;
    return say(
      unsigned === 0,
      unsigned === 0 ? `${checked}.` : `${checked}, and ${counted(unsigned, 'other')} not enclosed.`,
    );
  }
}
