import type { Schemas } from '#sdk';
import { Badge } from '../../ui/values.js';

const DECISIONS = {
  allow: ['good', 'Allowed'],
  deny: ['bad', 'Denied'],
  throttle: ['warn', 'Throttled'],
  challenge: ['warn', 'Awaiting approval'],
} as const;

export function Decision({ is }: { is: Schemas['Permit']['display_decision'] }) {
  const [tone, word] = DECISIONS[is];
  return <Badge tone={tone}>{word}</Badge>;
}

export const STATUSES: Record<Schemas['Permit']['status'], string> = {
  evaluated: 'Decided',
  awaiting_attestation: 'Awaiting approval',
  attested: 'Approved',
  rejected: 'Rejected',
  dispatched: 'Running',
  closed: 'Call ended',
  completed: 'Usage reported',
  expired: 'Expired',
  revoked: 'Revoked',
};
