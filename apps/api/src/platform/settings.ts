import { isIP } from 'node:net';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { SECRET_PATTERN } from './data-dir.js';
import { StartupError } from './errors.js';
import { toOrigin } from './http/cors.js';
import { parseHostList } from './outbound/host-list.js';

export const MIN_PASSWORD_LENGTH = 12;

function defaultDataDir(): string {
  if (process.getuid?.() === 0) return '/var/lib/keel';
  return join(process.env.XDG_STATE_HOME || join(homedir(), '.local', 'state'), 'keel');
}

function wholeNumber(min: number, max: number) {
  const error = `must be a whole number from ${min} to ${max}`;
  return z
    .string()
    .regex(/^\d+$/, { error })
    .transform(Number)
    .pipe(z.int({ error }).min(min, { error }).max(max, { error }));
}

function isAddressOrRange(text: string): boolean {
  const [, address = '', bits = '1'] = /^([^/%]+)(?:\/([1-9]\d*))?$/.exec(text) ?? [];
  return isIP(address) !== 0 && Number(bits) <= (isIP(address) === 4 ? 32 : 128);
}

const httpUrl = z.url({ protocol: /^https?$/, error: 'must be an http or https URL' });
const path = z.string().transform((text) => resolve(text));
const flag = z.stringbool({ error: 'must be true or false' });

const list = z.string().transform((text) => text.split(/[\s,]+/).filter(Boolean));
const addressList = list.refine((items) => items.every(isAddressOrRange), {
  error: "must list your proxies' addresses or CIDR ranges, such as 127.0.0.1,10.0.0.0/8",
});

const originList = list.transform((items, context) =>
  items.map((item) => {
    const origin = toOrigin(item);
    if (!origin)
      context.addIssue(
        `has "${item}"; list whole origins with no path or wildcard, such as https://app.example.com,http://localhost:5173`,
      );
    return origin ?? z.NEVER;
  }),
);

const PUBLIC_URL =
  'must look like https://keel.example.com or https://example.com/keel, with no user or query';
const publicUrl = z
  .url({ protocol: /^https?$/, error: PUBLIC_URL, abort: true })
  .regex(/^[^@?#]+$/, { error: PUBLIC_URL })
  .transform((text) => new URL(text).href.replace(/\/+$/, ''));

const DAY = 86_400;

/** Every setting, under the name of its environment variable. docs/settings.md describes them. */
const settingsSchema = z.object({
  KEEL_HOST: z.string().default('127.0.0.1'),
  KEEL_PORT: wholeNumber(0, 65_535).default(4000),
  KEEL_PUBLIC_URL: publicUrl.optional(),
  KEEL_CORS_ORIGINS: originList.default([]),
  KEEL_DATA_DIR: path.default(defaultDataDir),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, { error: 'must look like postgres://user:password@host:5432/database' })
    .optional(),
  REDIS_URL: z.url({ protocol: /^rediss?$/, error: 'must look like redis://host:6379' }).optional(),
  KEEL_MASTER_KEY: z
    .string()
    .regex(SECRET_PATTERN, {
      error: 'must be 32 bytes in base64; make one with `openssl rand -base64 32`',
    })
    .optional(),
  KEEL_OWNER_EMAIL: z.email({ pattern: z.regexes.html5Email, error: 'must be an e-mail address' }).optional(),
  KEEL_OWNER_PASSWORD: z
    .string()
    .min(MIN_PASSWORD_LENGTH, { error: `must have at least ${MIN_PASSWORD_LENGTH} characters` })
    .optional(),
  KEEL_ALLOW_PRIVATE_HOSTS: z.string().prefault('').transform(parseHostList),
  KEEL_OUTBOUND_PROXY: z
    .url({
      protocol: /^https?$/,
      error:
        'must look like http://host:3128 or http://user:password@host:3128, with the password percent-encoded',
    })
    .optional(),
  KEEL_OUTBOUND_NO_PROXY: z
    .string()
    .prefault('')
    .transform((text, context) => parseHostList(text.replaceAll('*.', '.'), context)),
  KEEL_OUTBOUND_CA_FILE: path.optional(),
  KEEL_TRUST_PROXY: addressList.optional(),

  KEEL_MAX_REQUESTS: wholeNumber(1, 1_000_000).default(8192),
  // At least twice the largest body, which must always be able to get in.
  KEEL_BODY_MEMORY_MIB: wholeNumber(64, 65_536).default(256),
  KEEL_CLIENT_TIMEOUT_SECONDS: wholeNumber(1, 3600).default(120),
  KEEL_SHUTDOWN_SECONDS: wholeNumber(0, DAY).default(30),

  KEEL_PERMIT_TTL_SECONDS: wholeNumber(1, 7 * DAY).default(900),
  KEEL_PROVIDER_TIMEOUT_SECONDS: wholeNumber(1, DAY).default(900),
  KEEL_STREAM_IDLE_SECONDS: wholeNumber(1, DAY).default(300),
  KEEL_BUDGET_WAIT_SECONDS: wholeNumber(0, 3600).default(30),
  KEEL_IDEMPOTENCY_TTL_SECONDS: wholeNumber(1, 30 * DAY).default(DAY),
  KEEL_CONVERSATION_TTL_SECONDS: wholeNumber(0, 30 * DAY).default(30 * DAY),
  KEEL_REQUIRE_FRESHNESS: flag.default(false),
  KEEL_FIREWALL_EXEMPT: list.default([]),
  KEEL_FIREWALL_RECORD_ONLY: list.default([]),

  KEEL_MCP_SERVERS_FILE: path.optional(),
  KEEL_MCP_AUDIENCE: z.string().optional(),
  KEEL_MCP_MAX_PROCESSES: wholeNumber(1, 4096).default(32),
  KEEL_MCP_TIMEOUT_SECONDS: wholeNumber(1, DAY).default(900),
  KEEL_MCP_RECHECK_SECONDS: wholeNumber(1, DAY).default(60),
  // Under the 60 seconds after which the official clients give up.
  KEEL_APPROVAL_WAIT_SECONDS: wholeNumber(0, DAY).default(50),

  KEEL_JOB_CONCURRENCY: wholeNumber(1, 1000).default(16),
  KEEL_JOB_QUEUE_SECONDS: wholeNumber(1, 7 * DAY).default(DAY),
  KEEL_JOB_RETENTION_SECONDS: wholeNumber(1, 30 * DAY).default(7 * DAY),

  KEEL_CHECKPOINT_INTERVAL_SECONDS: wholeNumber(1, 30 * DAY).default(3600),
  KEEL_CHECKPOINT_DIR: path.optional(),
  KEEL_CHECKPOINT_S3_URL: httpUrl.optional(),
  KEEL_CHECKPOINT_S3_REGION: z.string().default('us-east-1'),
  KEEL_CHECKPOINT_S3_ACCESS_KEY_ID: z.string().optional(),
  KEEL_CHECKPOINT_S3_SECRET_ACCESS_KEY: z.string().optional(),
  KEEL_TSA_URL: httpUrl.optional(),

  KEEL_SESSION_SECONDS: wholeNumber(1, 30 * DAY).default(DAY / 2),
  KEEL_OIDC_ISSUER: httpUrl.optional(),
  KEEL_OIDC_AUDIENCE: z.string().optional(),
  KEEL_OIDC_CLIENT_ID: z.string().optional(),
  KEEL_OIDC_CLIENT_SECRET: z.string().optional(),

  KEEL_METRICS_TOKEN: z.string().optional(),
  OTEL_EXPORTER_OTLP_ENDPOINT: httpUrl.optional(),
  KEEL_LOG_LEVEL: z
    .enum(['debug', 'info', 'warn', 'error', 'silent'], {
      error: 'must be debug, info, warn, error or silent',
    })
    .default('info'),
});

export const SETTING_NAMES = settingsSchema.keyof().options;

/** Settings that are of no use without others. */
const NEEDS: [setting: keyof Settings, needed: keyof Settings][] = [
  ['KEEL_CHECKPOINT_S3_URL', 'KEEL_CHECKPOINT_S3_ACCESS_KEY_ID'],
  ['KEEL_CHECKPOINT_S3_URL', 'KEEL_CHECKPOINT_S3_SECRET_ACCESS_KEY'],
  ['KEEL_OIDC_CLIENT_ID', 'KEEL_OIDC_ISSUER'],
  ['KEEL_OIDC_CLIENT_ID', 'KEEL_PUBLIC_URL'],
  ['KEEL_MCP_AUDIENCE', 'KEEL_OIDC_ISSUER'],
  ['KEEL_MCP_AUDIENCE', 'KEEL_PUBLIC_URL'],
  ['KEEL_OIDC_CLIENT_SECRET', 'KEEL_OIDC_CLIENT_ID'],
];

export type Settings = z.infer<typeof settingsSchema>;

/** The injection token of the settings. */
export const SETTINGS = Symbol('settings');

/** Reads the environment. Space around a value is dropped, and an empty value counts as unset. */
export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const given = Object.entries(env).flatMap(([name, value]) => (value?.trim() ? [[name, value.trim()]] : []));
  const { data, error } = settingsSchema.safeParse(Object.fromEntries(given));
  if (error)
    throw new StartupError(
      error.issues.map((issue) => `${String(issue.path[0])} ${issue.message}.`).join(' '),
    );
  if (data.DATABASE_URL && !data.KEEL_MASTER_KEY) {
    throw new StartupError(
      'DATABASE_URL needs KEEL_MASTER_KEY too; make one with `openssl rand -base64 32` and keep it.',
    );
  }
  const unmet = NEEDS.find(([setting, needed]) => data[setting] && !data[needed]);
  if (unmet) throw new StartupError(`${unmet[0]} needs ${unmet[1]} too. Set both, or neither.`);
  if (data.KEEL_OIDC_ISSUER && !data.KEEL_OIDC_AUDIENCE && !data.KEEL_PUBLIC_URL)
    throw new StartupError(
      'KEEL_OIDC_ISSUER needs KEEL_OIDC_AUDIENCE to accept its tokens, or KEEL_OIDC_CLIENT_ID for sign-in by redirect. For MCP alone, KEEL_PUBLIC_URL is enough.',
    );
  return data;
}
