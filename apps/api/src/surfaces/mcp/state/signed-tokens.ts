import { createHmac, timingSafeEqual } from 'node:crypto';

/** What a client keeps for us, so that any replica can serve it. It can read a token, but neither alter nor lend it. */
export class SignedTokens<Contents> {
  constructor(
    private readonly key: Buffer,
    readonly lifetimeMs: number,
  ) {}

  /** @param binding what must be the same when it is read, such as whose it is */
  write(contents: Contents, binding: string): string {
    const body = Buffer.from(JSON.stringify([Date.now() + this.lifetimeMs, contents])).toString('base64url');
    return this.signed(body, binding);
  }

  /** Undefined for a token that is forged, another's or out of date. */
  read(token: string, binding: string): Contents | undefined {
    const [body = ''] = token.split('.', 1);
    const [given, expected] = [Buffer.from(token), Buffer.from(this.signed(body, binding))];
    if (given.length !== expected.length || !timingSafeEqual(given, expected)) return undefined;
    const [expiry, contents] = JSON.parse(Buffer.from(body, 'base64url').toString()) as [number, Contents];
    return Date.now() < expiry ? contents : undefined;
  }

  private signed(body: string, binding: string): string {
    return `${body}.${createHmac('sha256', this.key).update(`${body}.${binding}`).digest('base64url')}`;
  }
}
