const TEXT = Symbol('JSON text');

/** Has a value stored as `text`, which its caller has made already. A copy of the value does not keep it. */
export function withJsonText<Value extends object>(value: Value, text: string): Value {
  return Object.defineProperty(value, TEXT, { value: text, writable: true });
}

/** The text is given once, so that a permit does not carry it for as long as its call lasts. */
export function takeJsonText(value: unknown): string {
  const holder = value as { [TEXT]?: string };
  const text = holder[TEXT];
  if (text === undefined) return JSON.stringify(value);
  holder[TEXT] = undefined;
  return text;
}
