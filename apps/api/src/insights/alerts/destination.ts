import type { Alert } from '../../platform/database/generated/client.js';
import type { Vault } from '../../platform/secrets/vault.js';

type AlertId = Pick<Alert, 'project_id' | 'id'>;

const context = ({ project_id, id }: AlertId, part: 'url' | 'secret') => `alert_${part}:${project_id}:${id}`;

export function sealUrl(vault: Vault, alert: AlertId, url: string) {
  return { url_origin: new URL(url).origin, sealed_url: vault.seal(url, context(alert, 'url')) };
}

export function sealSecret(vault: Vault, alert: AlertId, secret: string) {
  return { sealed_secret: vault.seal(secret, context(alert, 'secret')) };
}

/** Where an alert's messages go, and what signs them. */
export function openDestination(vault: Vault, alert: Alert) {
  return {
    url: vault.open(alert.sealed_url, context(alert, 'url')).toString(),
    secret: vault.open(alert.sealed_secret, context(alert, 'secret')).toString(),
  };
}
