/** Callers can name anything, so labels are earned, and only so many. All the rest share one set. */
export class BoundedLabels<Labels extends Record<string, string>> {
  private readonly earned = new Set<string>();

  constructor(
    private readonly most: number,
    private readonly others: Labels,
  ) {}

  /** @param isReal whether the labels are known to name something that exists */
  of(labels: Labels, isReal: boolean): Labels {
    const name = Object.values(labels).join('/');
    if (isReal && this.earned.size < this.most) this.earned.add(name);
    return this.earned.has(name) ? labels : this.others;
  }
}
