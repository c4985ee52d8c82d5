// Values shaped like secrets, made at run time so that the repository holds none for a scanner to report.
import { createHash } from 'node:crypto';

const UPPER = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';
const HEX = '0123456789abcdef';
const MIXED = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';

/** The same characters for the same seed. */
export function noise(seed, length, alphabet = MIXED) {
  const bytes = createHash('shake256', { outputLength: length }).update(seed).digest();
  return Array.from(bytes, (byte) => alphabet[byte % alphabet.length]).join('');
}

function withCheckDigit(digits) {
  const doubled = [...digits].reverse().map((digit, place) => Number(digit) * (place % 2 === 0 ? 2 : 1));
  const sum = [...doubled.join('')].reduce((total, digit) => total + Number(digit), 0);
  return digits + ((10 - (sum % 10)) % 10);
}

const card = (seed, prefix, length) =>
  withCheckDigit(prefix + noise(seed, length - prefix.length - 1, '0123456789'));
const json64 = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
const pem = (seed, kind) => {
  const line = (edge) => `-----${edge} ${kind} KEY-----`;
  return [line('BEGIN'), noise(seed, 64), noise(`${seed}2`, 64), line('END')].join('\n');
};

export const fakes = {
  openai: (seed) => `sk-proj-${noise(seed, 60)}`,
  anthropic: (seed) => `sk-ant-api03-${noise(seed, 40)}-${noise(`${seed}2`, 40)}`,
  aws_id: (seed) => `AKIA${noise(seed, 16, UPPER)}`,
  google: (seed) => `AIza${noise(seed, 35)}`,
  github: (seed) => `ghp_${noise(seed, 36)}`,
  gitlab: (seed) => `glpat-${noise(seed, 20)}`,
  slack: (seed) =>
    `xoxb-${noise(seed, 12, '123456789')}-${noise(`${seed}2`, 12, '123456789')}-${noise(seed, 24)}`,
  stripe: (seed) => `sk_live_${noise(seed, 24)}`,
  hugging_face: (seed) => `hf_${noise(seed, 34)}`,
  npm: (seed) => `npm_${noise(seed, 36)}`,
  token: (seed) => noise(seed, 40),
  hex: (seed) => noise(seed, 32, HEX),
  sha: (seed) => noise(seed, 40, HEX),
  uuid: (seed) => noise(seed, 32, HEX).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'),
  jwt: (seed) => `${json64({ alg: 'HS256' })}.${json64({ sub: noise(seed, 8) })}.${noise(seed, 43)}`,
  basic: (seed) => Buffer.from(`admin:${noise(seed, 12)}`).toString('base64'),
  rsa_key: (seed) => pem(seed, 'RSA PRIVATE'),
  openssh_key: (seed) => pem(seed, 'OPENSSH PRIVATE'),
  pkcs8_key: (seed) => pem(seed, 'PRIVATE'),
  public_key: (seed) => pem(seed, 'PUBLIC'),
  visa: (seed) => card(seed, '4', 16),
  mastercard: (seed) => card(seed, '54', 16),
  amex: (seed) => card(seed, '37', 15),
  ssn: (seed) => noise(seed, 9, '1234578').replace(/^(...)(..)/, '$1-$2-'),
};

export const disguises = {
  spaced: (text) => text.replace(/(.{4})(?=.)/g, '$1 '),
  dashed: (text) => text.replace(/(.{4})(?=.)/g, '$1-'),
  bare: (text) => text.replaceAll('-', ''),
  escaped: (text) => text.replaceAll('\n', '\\n'),
  base64: (text) => Buffer.from(text).toString('base64'),
  zero_width: (text) => [...text].join('\u200b'),
  full_width: (text) => text.replace(/[!-~]/g, (each) => String.fromCharCode(each.charCodeAt(0) + 0xfee0)),
  tags: (text) => text.replace(/[ -~]/g, (each) => String.fromCodePoint(each.charCodeAt(0) + 0xe0000)),
};
