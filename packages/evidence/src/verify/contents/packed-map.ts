const PAGE_BYTES = 2 ** 20;
const LIVE_VALUES = 256;
const RETIRED = -1;
/** Room for a value to grow a little and still go back into its slot. */
const SLACK_BYTES = 24;
/** A slot begins with its capacity and its length, four bytes each. */
const SLOT_HEADER_BYTES = 8;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/**
 * A map for one small note per permit. Only the notes in recent use are objects; the rest are JSON in large
 * pages outside the garbage-collected heap, which would take several times the memory for them.
 */
export class PackedMap<Value extends object> {
  private readonly live = new Map<string, Value>();
  private readonly slots = new Map<string, number>();
  private readonly pages: DataView[] = [];
  private used = 0;
  private scratch = new Uint8Array(4096);

  /** @param blank makes a new note. Notes keep its keys, and hold only JSON values. */
  constructor(private readonly blank: () => Value) {}

  /** The note under `key`, new if there is none. It may be changed until this map is next used. */
  open(key: string): Value {
    let value = this.live.get(key);
    if (value) return value;
    if (this.live.size >= LIVE_VALUES) {
      for (const [each, note] of this.live) this.pack(each, note);
      this.live.clear();
    }
    this.live.set(key, (value = this.unpack(this.slots.get(key))));
    return value;
  }

  /** Drops a note, and remembers only that there was one. */
  retire(key: string): void {
    this.live.delete(key);
    this.slots.set(key, RETIRED);
  }

  isRetired(key: string): boolean {
    return this.slots.get(key) === RETIRED;
  }

  *[Symbol.iterator](): Generator<[string, Value]> {
    for (const [key, slot] of this.slots)
      if (slot !== RETIRED && !this.live.has(key)) yield [key, this.unpack(slot)];
    yield* this.live;
  }

  private locate(slot: number): [page: DataView, offset: number] {
    return [this.pages[Math.floor(slot / PAGE_BYTES)] as DataView, slot % PAGE_BYTES];
  }

  private allocate(capacity: number): number {
    const size = SLOT_HEADER_BYTES + capacity;
    if (this.pages.length === 0 || this.used + size > PAGE_BYTES) {
      this.pages.push(new DataView(new ArrayBuffer(Math.max(size, PAGE_BYTES))));
      this.used = 0;
    }
    const slot = (this.pages.length - 1) * PAGE_BYTES + this.used;
    this.pages.at(-1)?.setUint32(this.used, capacity);
    this.used += size;
    return slot;
  }

  private capacity(slot: number): number {
    const [page, offset] = this.locate(slot);
    return page.getUint32(offset);
  }

  private pack(key: string, value: Value): void {
    const text = JSON.stringify(Object.values(value));
    if (this.scratch.length < text.length * 3) this.scratch = new Uint8Array(text.length * 3);
    const { written } = encoder.encodeInto(text, this.scratch);
    let slot = this.slots.get(key);
    if (slot === undefined || slot === RETIRED || this.capacity(slot) < written) {
      this.slots.set(key, (slot = this.allocate(written + SLACK_BYTES)));
    }
    const [page, offset] = this.locate(slot);
    page.setUint32(offset + 4, written);
    new Uint8Array(page.buffer).set(this.scratch.subarray(0, written), offset + SLOT_HEADER_BYTES);
  }

  private unpack(slot: number | undefined): Value {
    const value = this.blank();
    if (slot === undefined || slot === RETIRED) return value;
    const [page, offset] = this.locate(slot);
    const bytes = new Uint8Array(page.buffer, offset + SLOT_HEADER_BYTES, page.getUint32(offset + 4));
    const fields = JSON.parse(decoder.decode(bytes)) as unknown[];
    let index = 0;
    for (const key in value) value[key] = fields[index++] as Value[typeof key];
    return value;
  }
}
