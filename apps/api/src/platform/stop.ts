/** Tells work that it is no longer wanted. */
export interface StopSignal {
  readonly stopped: boolean;
  /** Calls `listener` once, when it is stopped, or at once if it has been. Gives the function that withdraws it. */
  whenStopped(listener: () => void): () => void;
}

/**
 * What an `AbortController` is, for the path of a call. Node takes longer to make one of those than to hash a
 * permit, and longer to add a listener the more it has.
 */
export class Stop implements StopSignal {
  stopped = false;
  private listeners: Set<() => void> | undefined;

  readonly stop = (): void => {
    if (this.stopped) return;
    this.stopped = true;
    for (const listener of this.listeners ?? []) listener();
  };

  whenStopped(listener: () => void): () => void {
    if (this.stopped) listener();
    else (this.listeners ??= new Set()).add(listener);
    return () => void this.listeners?.delete(listener);
  }
}

/** The reason with which stopped work fails. */
export class Stopped extends Error {
  override readonly name = 'Stopped';
}
