import { StartupError } from '../platform/errors.js';
import type { Settings } from '../platform/settings.js';
import { BASELINE_IDS } from './catalogue.js';

/** The baseline rules that the server's operator has switched off, and those whose matches are only recorded. */
export interface Exceptions {
  exempt: string[];
  record_only: string[];
}

/** The injection token of the server's exceptions. */
export const EXCEPTIONS = Symbol('firewall exceptions');

export const NO_EXCEPTIONS: Exceptions = { exempt: [], record_only: [] };

type Setting = 'KEEL_FIREWALL_EXEMPT' | 'KEEL_FIREWALL_RECORD_ONLY';

export function exceptionsIn(settings: Pick<Settings, Setting>): Exceptions {
  const rulesIn = (name: Setting): string[] => {
    const unknown = settings[name].find((id) => !BASELINE_IDS.some((known) => known === id));
    if (unknown !== undefined)
      throw new StartupError(`${name} names "${unknown}", which is not one of ${BASELINE_IDS.join(', ')}.`);
    return BASELINE_IDS.filter((id) => settings[name].includes(id));
  };
  const [exempt, record_only] = [rulesIn('KEEL_FIREWALL_EXEMPT'), rulesIn('KEEL_FIREWALL_RECORD_ONLY')];
  const twice = exempt.find((id) => record_only.includes(id));
  if (twice)
    throw new StartupError(
      `${twice} is in both KEEL_FIREWALL_EXEMPT and KEEL_FIREWALL_RECORD_ONLY. Choose one.`,
    );
  return { exempt, record_only };
}
