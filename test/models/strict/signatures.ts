// The stand-ins' signatures. Each can be checked with nothing kept between calls.
import { hash } from 'node:crypto';

const sorted = (_key, value) =>
  value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** 18 bytes, which are 24 characters with no padding, so that two digests in a row are base64 too. */
const DIGEST_LENGTH = 24;
const digest = (value) => hash('sha256', JSON.stringify(value, sorted), 'base64').slice(0, DIGEST_LENGTH);

/**
 * @param context what the signature was made in: a conversation, or an item's id
 * @param text what may not be changed
 */
export const sign = (provider, context, text = '') =>
  digest(context) + digest([provider, digest(context), text]);

export const isSignedBy = (provider, signature, text = '') =>
  signature.slice(DIGEST_LENGTH) === digest([provider, signature.slice(0, DIGEST_LENGTH), text]);

export const wasMadeIn = (context, signature) => signature.startsWith(digest(context));
