// A provider wants its signed reasoning back in the next turn, but the caller's protocol has no field for
// another provider's signature. So it is packed into a string that every client returns unchanged.
// Nothing is stored, and any replica can take the next turn.
import { z } from 'zod';
import { parseReply } from '../providers/reply-fields.js';
import { ISSUERS, type Issuer, type Reasoning } from './neutral.js';

/** Six bytes, so that every token starts with the same eight characters of base64. */
const PREFIX = 'keel1:';
const MARK = Buffer.from(PREFIX).toString('base64');
const ID_SEPARATOR = '__';

const contents = z.object({
  reasoning: z.array(
    z.object({
      text: z.string(),
      seal: z.object({
        issuer: z.enum(ISSUERS),
        signature: z.string(),
        on: z.string().optional(),
        by: z.string().optional(),
      }),
    }),
  ),
});

function pack(parts: Reasoning[]): Buffer {
  const reasoning = parts.flatMap(({ text, seal }) => (seal ? { text, seal } : []));
  return Buffer.from(PREFIX + JSON.stringify({ reasoning }));
}

/** A signature for the caller's protocol. Some clients decode and re-encode it, so it is valid base64. */
export function signatureFor(...parts: Reasoning[]): string {
  return pack(parts).toString('base64');
}

/** The sealed reasoning in a signature, or undefined if the signature is a provider's own. */
export function unpackSignature(signature: string): Reasoning[] | undefined {
  if (!signature.startsWith(MARK)) return undefined;
  const packed = parseReply(Buffer.from(signature, 'base64').toString('utf8', PREFIX.length));
  // If a client has cut it short, the turn goes on as one from another provider would.
  const reasoning = contents.safeParse(packed).data?.reasoning ?? [];
  return reasoning.map((part) => ({ type: 'reasoning', ...part }));
}

export function packCallId(id: string, reasoning: Reasoning[]): string {
  return reasoning.length > 0 ? id + ID_SEPARATOR + pack(reasoning).toString('base64url') : id;
}

export function unpackCallId(packed: string): { id: string; reasoning: Reasoning[] } {
  const at = packed.indexOf(ID_SEPARATOR + MARK);
  if (at === -1) return { id: packed, reasoning: [] };
  return {
    id: packed.slice(0, at),
    reasoning: unpackSignature(packed.slice(at + ID_SEPARATOR.length)) ?? [],
  };
}

/** A provider refuses reasoning that it did not seal itself. */
export const isSealedBy = ({ seal }: Reasoning, issuer: Issuer, provider: string | undefined) =>
  seal?.issuer === issuer && (seal.by ?? provider) === provider;
