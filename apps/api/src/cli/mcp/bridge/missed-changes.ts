import type { JSONRPCNotification } from '@modelcontextprotocol/client';

const LISTS = ['tools', 'prompts', 'resources'] as const;

/** Any list may have changed while Keel was away. These have the client read again those that it follows. */
export const listsChanged = (follows: (list: (typeof LISTS)[number]) => unknown): JSONRPCNotification[] =>
  LISTS.filter(follows).map((list) => ({ jsonrpc: '2.0', method: `notifications/${list}/list_changed` }));
