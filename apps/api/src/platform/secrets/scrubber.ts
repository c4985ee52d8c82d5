import { isJsonObject } from '#evidence';

/** A shorter key is a placeholder for a server that needs none, and removing it would mangle the reply. */
const MIN_SECRET_LENGTH = 8;
const REDACTED = '[redacted]';

/** Removes stored secrets from whatever their upstream sends, since servers quote a key that they refuse. */
export class Scrubber {
  private readonly spellings: string[];
  private readonly encoded: Buffer[];

  constructor(secrets: readonly string[]) {
    const spellings = secrets
      .filter((secret) => secret.length >= MIN_SECRET_LENGTH)
      .flatMap((secret) => {
        const inJson = JSON.stringify(secret).slice(1, -1);
        return [secret, inJson, inJson.replaceAll('/', '\\/'), encodeURIComponent(secret)];
      });
    this.spellings = [...new Set(spellings)];
    this.encoded = this.spellings.map((secret) => Buffer.from(secret));
  }

  text(text: string): string {
    return this.spellings.reduce((clean, secret) => clean.replaceAll(secret, REDACTED), text);
  }

  /** The same value if it holds no secret. A secret that is written as a number becomes text. */
  json<Value>(value: Value): Value {
    const text = this.spellings.length > 0 ? JSON.stringify(value) : '';
    if (!this.spellings.some((secret) => text.includes(secret))) return value;
    return JSON.parse(text, (_key, member: unknown) => {
      if (typeof member === 'string' || typeof member === 'number') {
        const clean = this.text(String(member));
        return clean === String(member) ? member : clean;
      }
      if (!isJsonObject(member)) return member;
      return Object.fromEntries(Object.entries(member).map(([key, each]) => [this.text(key), each]));
    }) as Value;
  }

  /** The same buffer if it holds no secret. */
  bytes(bytes: Buffer): Buffer {
    if (!this.encoded.some((secret) => bytes.includes(secret))) return bytes;
    return Buffer.from(this.text(bytes.toString('latin1')), 'latin1');
  }
}
