import * as credentials from './detectors/credentials.js';
import * as identifiers from './detectors/identifiers.js';
import * as attacks from './detectors/prompt-attacks.js';
import * as resources from './detectors/resources.js';

/** What blocks in every project. The ids are public. */
export const BASELINE = {
  api_key_like: credentials.apiKey,
  authorization_bearer_like: credentials.bearerToken,
  x_api_key_header_like: credentials.apiKeyHeader,
  private_key_block_like: credentials.privateKey,
  ssn_like: identifiers.socialSecurityNumber,
  credit_card_like: identifiers.paymentCard,
  prompt_injection_like: attacks.promptInjection,
  system_prompt_exfiltration_like: attacks.systemPromptExfiltration,
  context_secret_exfiltration_like: attacks.secretExfiltration,
  filename_sensitive_like: resources.sensitiveFile,
  url_domain_risky: resources.riskyUrl,
};

/** What a project may add, to block or to redact. */
export const EXTRA = {
  jwt_like: credentials.webToken,
  connection_string_like: credentials.connectionString,
  password_like: credentials.password,
  iban_like: identifiers.bankAccount,
  email_like: identifiers.emailAddress,
  phone_number_like: identifiers.phoneNumber,
  url_sharing_site: resources.sharingUrl,
};

export type BaselineId = keyof typeof BASELINE;
export type ExtraId = keyof typeof EXTRA;

export const BASELINE_IDS = Object.keys(BASELINE) as BaselineId[];
export const EXTRA_IDS = Object.keys(EXTRA) as ExtraId[];

/** What the strict profile adds. Addresses and phone numbers are in too much ordinary text. */
export const STRICT_IDS = EXTRA_IDS.filter((id) => id !== 'email_like' && id !== 'phone_number_like');
