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

  /** The same buffer if it holds no secret. */
  bytes(bytes: Buffer): Buffer {
    if (!this.encoded.some((secret) => bytes.includes(secret))) return bytes;
    return Buffer.from(this.text(bytes.toString('latin1')), 'latin1');
  }
}
