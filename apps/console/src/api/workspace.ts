import { createContext, use } from 'react';
import type { KeelClient, Schemas } from '#sdk';

/** Who is signed in, and the project that they are looking at. */
export interface Workspace {
  keel: KeelClient;
  user: Schemas['User'];
  project: Schemas['Project'];
  /** Decides only what is shown. The API enforces roles. */
  can: ReturnType<typeof abilitiesOf>;
}

export function abilitiesOf(role: Schemas['Role']) {
  return {
    own: role === 'owner',
    configure: role === 'owner' || role === 'admin',
    review: role !== 'auditor',
  };
}

export const WorkspaceContext = createContext<Workspace | undefined>(undefined);

export function useWorkspace(): Workspace {
  const workspace = use(WorkspaceContext);
  if (!workspace) throw new Error('This view needs a signed-in user and a project.');
  return workspace;
}
