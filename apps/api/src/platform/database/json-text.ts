const TEXT = Symbol('JSON text');

/** Has a value stored as `text`, which its caller has made already. A copy of the value does not keep it. */
export function withJsonText<Value extends object>(value: Value, text: string): Value {
  return Object.defineProperty(value, TEXT, { value: text, writable: true });
}

export function jsonTextOf(value: unknown): string {
  return (value as { [TEXT]?: string })[TEXT] ?? JSON.stringify(value);
}
