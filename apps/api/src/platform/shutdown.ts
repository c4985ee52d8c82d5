/** Lets a stopping server wait for its calls, and cut those that outlast its patience. */
export class Shutdown {
  /** No new request is taken. */
  begun = false;
  /** The time for finishing is up. */
  overdue = false;
  private readonly pending = new Set<Promise<unknown>>();
  // Not an AbortSignal, which takes longer to add a listener the more it has.
  private readonly cutters = new Set<() => void>();

  /** Keeps the database open until `work` has ended, which may be after its caller has left. */
  async waitFor(work: Promise<void>): Promise<void> {
    this.pending.add(work);
    try {
      await work;
    } finally {
      this.pending.delete(work);
    }
  }

  /** Calls `cut` if the time for finishing runs out. Gives the function that withdraws it. */
  whenOverdue(cut: () => void): () => void {
    this.cutters.add(cut);
    return () => void this.cutters.delete(cut);
  }

  cutShort(): void {
    this.overdue = true;
    for (const cut of this.cutters) cut();
  }

  async idle(): Promise<void> {
    while (this.pending.size > 0) await Promise.allSettled(this.pending);
  }
}
