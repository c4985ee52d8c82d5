// Which parts of a server's address are secrets. Scrubbing any other value would mangle results.
import type { LocalServer } from './local/local-servers.js';

// Names are matched as lower-case words with `_` between them.
const SECRET_NAME =
  /(token|secret|password|passwd|passphrase|apikey|(^|_)(key|keys|credentials?|auth|authorization|cookie|signature|sig|pass|pwd|pat))(_|$)/;
/** Such a name says where a secret is or what kind it is, or means another sort of key. */
const ORDINARY_NAME =
  /_(file|path|dir|url|uri|host|endpoint|type|mode|method|name|user|username|region|prefix|header|ttl|limit)$|(sort|partition|primary|project|space|cache)_key$/;
const PATH = /^(~|\.{0,2})(\/[\w.@ -]+)+\/?$|^[a-z]:\\/i;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
/** `name=value` in a connection string or a cookie, and `"name": "value"` in JSON. */
const PAIRS = /(?:^|[\s;])([\w-]+)=([^\s;]+)|"([\w-]+)"\s*:\s*"([^"]+)"/g;
/** Wider than `SECRET_NAME`, since headers are mostly for credentials, and their names lose their case. */
const SECRET_HEADER = /auth(?!or$)|key|token|secret|pass|cred|session|jwt|sig|cookie|licen[cs]e|access|code/;
const SECRET_PREFIX = /^(bearer|basic|[prs]k)[ _-]/i;
const WORD = /^(\p{Lu}?\p{Ll}{1,15}|\p{Lu}{1,16})$/u;
const DATE = /^(\d{4}-\d\d-\d\d(T[\d:.]+Z?|-[a-z]{1,10})?|20\d\d[01]\d[0-3]\d)$/;
const VERSION = /^([a-z-]{1,20}\/)?v?\d{1,4}(\.\d{1,4}){1,3}(-[a-z]{1,10}(\.?\d{1,3})?)?$/i;
const REGION = /^[a-z]{2,12}(-[a-z]{2,12}){1,2}-?\d$/;

const wordsOf = (name: string) =>
  name
    .replace(/([a-z])([A-Z])/g, '$1_$2')
    .replaceAll('-', '_')
    .toLowerCase();

const isSecretName = (name: string) => SECRET_NAME.test(wordsOf(name)) && !ORDINARY_NAME.test(wordsOf(name));

/** A date, a version, a region, or a word or two. More words may be a passphrase. */
function isPlain(value: string): boolean {
  if (SECRET_PREFIX.test(value) || isSecretName(value)) return false;
  const words = value.split(/[ _./-]|(?<=\p{Ll})(?=\p{Lu})/u);
  return (
    [DATE, VERSION, REGION].some((form) => form.test(value)) ||
    (words.length <= 2 && words.every((word) => WORD.test(word)))
  );
}

/** It has a long run of letters and digits in no order, as a generated key has. */
const looksGenerated = (value: string) =>
  /^\S+$/.test(value) && (value.match(/[a-z\d]{20,}/gi) ?? []).some((run) => /\d\D+\d/.test(run));

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Some services take a key as the user's name. */
function secretsInLogin(login: string): string[] {
  const [user = '', password = ''] = login.split(/:(.*)/s);
  return looksGenerated(user) ? [user, password] : [password];
}

/** A server may quote `Bearer abc` as `abc`, `Basic …` as its password, and a key of many lines a line at a time. */
function spellingsOf(secret: string): string[] {
  const value = secret.trim();
  const [, scheme, credential] = /^([a-z][\w-]*) +(\S+)$/i.exec(value) ?? [];
  if (!credential) return [value, ...value.split(/\r?\n|\\n/).filter((line) => /^\S{16,}$/.test(line))];
  const pair = scheme?.toLowerCase() === 'basic' ? Buffer.from(credential, 'base64').toString() : '';
  return [value, credential, ...secretsInLogin(pair)];
}

/** Read as text, since a database's URL may list several hosts. */
function secretsInUrl(url: string): string[] {
  const [, login = '', path = '', query = ''] =
    /^[^/]+\/\/(?:([^/]*)@)?[^/?]*([^?#]*)\??([^#]*)/.exec(url) ?? [];
  const inQuery = query.split('&').flatMap((pair) => {
    const [name = '', value = name] = pair.split(/=(.*)/s);
    return isSecretName(name) || UUID.test(value) || looksGenerated(decoded(value)) ? [value] : [];
  });
  return [...secretsInLogin(login), ...inQuery, ...path.split('/').filter(looksGenerated)].flatMap((part) => [
    part,
    decoded(part),
  ]);
}

const secretsInPairs = (value: string) =>
  [...value.matchAll(PAIRS)].flatMap((pair) => secretsIn(pair[1] ?? pair[3] ?? '', pair[2] ?? pair[4] ?? ''));

function secretsIn(name: string, value: string): string[] {
  const isNamedSo = isSecretName(name);
  if (/^[\w+:]+:\/\//.test(value)) return [...secretsInUrl(value), ...(isNamedSo ? [value] : [])];
  // A secret in base64 can begin with a slash.
  if (PATH.test(value) && !(isNamedSo && /secret|passw/i.test(name))) return [];
  return [...(isNamedSo || looksGenerated(value) ? spellingsOf(value) : []), ...secretsInPairs(value)];
}

/** A longer one comes first, so that no part of it is left when a shorter one inside it goes. */
const longestFirst = (secrets: string[]) => secrets.sort((a, b) => b.length - a.length);

/** A header is taken for a credential unless both its name and its value say otherwise. */
function secretsInHeader(name: string, value: string): string[] {
  const isNamedSo =
    isSecretName(name) || (SECRET_HEADER.test(wordsOf(name)) && !ORDINARY_NAME.test(wordsOf(name)));
  if (!isNamedSo && value.split(',').every((item) => isPlain(item.trim()))) return [];
  return [...spellingsOf(value), ...secretsInPairs(value)];
}

export function secretsOfRemote(url: string, headers: Record<string, string>): string[] {
  const inHeaders = Object.entries(headers).flatMap(([name, value]) => secretsInHeader(name, value));
  return longestFirst([...inHeaders, ...secretsInUrl(url)]);
}

export function secretsOfLocal({ env, args }: Pick<LocalServer, 'env' | 'args'>): string[] {
  const inArgs = args.flatMap((arg, at) => {
    const [, name, value] = /^(-*[\w-]+)(?:=|:(?!\/\/|\\))(.*)$/s.exec(arg) ?? [];
    if (name && value) return secretsIn(name, value);
    const flag = args[at - 1] ?? '';
    return arg.startsWith('-') ? [] : secretsIn(/^-[\w-]+$/.test(flag) ? flag : '', arg);
  });
  return longestFirst([...Object.entries(env).flatMap(([name, value]) => secretsIn(name, value)), ...inArgs]);
}
