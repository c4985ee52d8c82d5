// Which parts of a server's address are secrets. Scrubbing any other value would mangle results.
import type { LocalServer } from './local/local-servers.js';

const SECRET_NAME =
  /key|token|secret|passw|passphrase|credential|auth|cookie|signature|(^|[_-])(pass|pwd|pat|sig)$/i;
/** Such a name says where a secret is, or what kind it is. */
const ABOUT_A_SECRET =
  /[_-](file|path|dir|url|uri|host|endpoint|type|mode|method|name|user|username|region)$|author(?!i[sz])/i;
const PATH = /^(~|\.{0,2})(\/[\w.@ -]+)+\/?$|^[a-z]:\\/i;

/** A long run of letters and digits in no order, as a generated key has. */
const looksGenerated = (value: string) =>
  /^\S+$/.test(value) &&
  (value.match(/[a-z\d]{20,}/gi) ?? []).some((run) => /\d\D+\d/.test(run) && /[a-z]/i.test(run));

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** `Bearer abc` is also quoted as `abc`, and `Basic …` as the password in it. */
function spellingsOf(value: string): string[] {
  const [, scheme, credential] = /^([a-z][\w-]*) +(\S+)$/i.exec(value.trim()) ?? [];
  if (!credential) return [value.trim()];
  const pair = scheme?.toLowerCase() === 'basic' ? Buffer.from(credential, 'base64').toString() : '';
  return [value.trim(), credential, ...(pair ? pair.split(/:(.*)/s).slice(1, 2) : [])];
}

function secretsInUrl({ password, search }: URL): string[] {
  const inQuery = search
    .slice(1)
    .split('&')
    .flatMap((pair) => {
      const [name = '', value = ''] = pair.split(/=(.*)/s);
      return secretsIn(name, decoded(value)).length > 0 ? [value] : [];
    });
  return [password, ...inQuery].flatMap((value) => [value, decoded(value)]);
}

function secretsIn(name: string, value: string): string[] {
  const isNamedSo = SECRET_NAME.test(name) && !ABOUT_A_SECRET.test(name);
  if (/^[\w+]+:\/\//.test(value) && URL.canParse(value)) {
    const url = new URL(value);
    return [...secretsInUrl(url), ...(isNamedSo ? [value] : []), ...secretsInPath(url)];
  }
  // A key in base64 can begin with a slash.
  if (PATH.test(value) && !(isNamedSo && /secret|passw/i.test(name))) return [];
  return isNamedSo || looksGenerated(value) ? spellingsOf(value) : [];
}

const secretsInPath = ({ pathname }: URL) => pathname.split('/').filter(looksGenerated);

/** A longer one comes first, so that no part of it is left when a shorter one inside it goes. */
const longestFirst = (secrets: string[]) => secrets.sort((a, b) => b.length - a.length);

export function secretsOfRemote(address: string, headers: Record<string, string>): string[] {
  const url = new URL(address);
  return longestFirst([
    ...Object.values(headers).flatMap(spellingsOf),
    ...secretsInUrl(url),
    ...secretsInPath(url),
  ]);
}

export function secretsOfLocal({ env, args }: Pick<LocalServer, 'env' | 'args'>): string[] {
  const inArgs = args.flatMap((arg, at) => {
    const [, name, value] = /^(-*[\w-]+)(?:=|: )(.*)$/s.exec(arg) ?? [];
    if (name && value) return secretsIn(name, value);
    const flag = args[at - 1] ?? '';
    return arg.startsWith('-') ? [] : secretsIn(flag.startsWith('-') ? flag : '', arg);
  });
  return longestFirst([...Object.entries(env).flatMap(([name, value]) => secretsIn(name, value)), ...inArgs]);
}
