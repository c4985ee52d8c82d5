import { useState } from 'react';
import type { Schemas } from '#sdk';

export const NEW_POLICY = 'new';

export interface Draft {
  name: string;
  description: string;
  /** The document as typed, which may not be valid. */
  text: string;
  isActive: boolean;
  /** The saved version that the edits began from. */
  version?: number;
}

export const documentText = (document: unknown) => JSON.stringify(document, null, 2);

const keyOf = (projectId: string, policyId: string) => `keel.draft.${projectId}.${policyId}`;

export function storeDraft(projectId: string, policyId: string, draft: Draft | null): void {
  if (draft) sessionStorage.setItem(keyOf(projectId, policyId), JSON.stringify(draft));
  else sessionStorage.removeItem(keyOf(projectId, policyId));
}

function draftOf(policy?: Schemas['Policy']): Draft {
  return {
    name: policy?.name ?? '',
    description: policy?.description ?? '',
    text: documentText(policy?.policy_json ?? { rules: [] }),
    isActive: policy?.is_active ?? true,
    version: policy?.version,
  };
}

/** Edits to a policy. The tab keeps them through a reload, a visit to another page or an expired session. */
export function useDraft(projectId: string, policy?: Schemas['Policy']) {
  const policyId = policy?.id ?? NEW_POLICY;
  const [edited, setEdited] = useState(
    () => JSON.parse(sessionStorage.getItem(keyOf(projectId, policyId)) ?? 'null') as Draft | null,
  );
  const draft = edited ?? draftOf(policy);
  function keep(next: Draft | null) {
    storeDraft(projectId, policyId, next);
    setEdited(next);
  }
  return {
    draft,
    isEdited: edited !== null,
    edit: (change: Partial<Draft>) => keep({ ...draft, ...change }),
    discard: () => keep(null),
  };
}
