import { useQueries } from '@tanstack/react-query';
import type { KeelClient, Schemas } from '#sdk';
import { useWorkspace } from './workspace.js';

const ID_IN_TEXT = /(?:api_key:)?([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})/g;
const IDS_PER_REQUEST = 100;
const FRESH_MS = 60_000;

interface Batch {
  keel: KeelClient;
  ids: string[];
  reply: Promise<{ items: Schemas['Name'][] }>;
}

let gathering: Batch | undefined;

/** The ids that one render asks about go in one request. */
async function nameOf(keel: KeelClient, id: string): Promise<string | null> {
  if (gathering?.keel !== keel || gathering.ids.length === IDS_PER_REQUEST) {
    const ids: string[] = [];
    const reply = Promise.resolve().then(() => {
      gathering = undefined;
      return keel.request('get', '/v1/names', { query: { ids } });
    });
    gathering = { keel, ids, reply };
  }
  gathering.ids.push(id);
  return (await gathering.reply).items.find((item) => item.id === id)?.name ?? null;
}

/** A text with a name in place of each id of a key, user, policy or envelope. */
export function useNamed(text: string): string {
  const { keel, project } = useWorkspace();
  const ids = [...new Set([...text.matchAll(ID_IN_TEXT)].map(([, id = '']) => id))];
  const names = useQueries({
    queries: ids.map((id) => ({
      queryKey: [project.id, '/v1/names', id],
      queryFn: () => nameOf(keel, id),
      staleTime: FRESH_MS,
    })),
  });
  return text.replace(ID_IN_TEXT, (whole, id: string) => {
    const name = names[ids.indexOf(id)];
    return name?.isPending ? '…' : (name?.data ?? whole);
  });
}
