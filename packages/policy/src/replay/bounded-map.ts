/** A map that forgets its oldest keys rather than grow past a size. */
export class BoundedMap<Value> extends Map<string, Value> {
  /** False once anything has been forgotten, after which a missing key proves nothing. */
  complete = true;

  constructor(private readonly capacity: number) {
    super();
  }

  override set(key: string, value: Value): this {
    super.set(key, value);
    if (this.size <= this.capacity) return this;
    this.complete = false;
    // Many at once, because finding a map's first key gets slower with each one deleted before it.
    for (const oldest of this.keys()) {
      if (this.size <= this.capacity / 2) break;
      this.delete(oldest);
    }
    return this;
  }
}
