import { useQueryClient, type QueryClient } from '@tanstack/react-query';
import { useEffect, useState, useSyncExternalStore } from 'react';
import type { KeelClient } from '#sdk';
import { useWorkspace } from './workspace.js';

const REST_MS = 1500;

/** Refreshes the live views, then waits for one event. Hanging up after it keeps a busy project from flooding the page. */
async function follow(keel: KeelClient, queries: QueryClient, signal: AbortSignal, onConnected: () => void) {
  const [newest] = (await keel.events.list({ limit: 1 }, { signal })).items;
  onConnected();
  await queries.invalidateQueries({ predicate: ({ meta }) => meta?.live === true });
  const hangUp = new AbortController();
  await keel.events
    .stream({ last_event_id: newest?.event_id }, { signal: AbortSignal.any([signal, hangUp.signal]) })
    .next()
    .finally(() => hangUp.abort());
}

function onVisibilityChange(listener: () => void): () => void {
  document.addEventListener('visibilitychange', listener);
  return () => document.removeEventListener('visibilitychange', listener);
}

/** Keeps `live` queries current, and says whether the server can be reached. */
export function useLiveUpdates(): boolean {
  const { keel } = useWorkspace();
  const queries = useQueryClient();
  const [connected, setConnected] = useState(true);
  // A browser allows six connections to a server, so a hidden tab gives its stream up.
  const visible = useSyncExternalStore(onVisibilityChange, () => !document.hidden);

  useEffect(() => {
    if (!visible) return;
    const stop = new AbortController();
    const { signal } = stop;
    void (async () => {
      while (!signal.aborted) {
        await follow(keel, queries, signal, () => setConnected(true)).catch(() => {
          if (!signal.aborted) setConnected(false);
        });
        await new Promise((resume) => setTimeout(resume, REST_MS));
      }
    })();
    return () => stop.abort();
  }, [keel, queries, visible]);
  return connected;
}
