import { printable } from '#evidence';
import type { Warning } from '#policy';

/**
 * Prints warnings on standard error, where they spoil no output that is piped on.
 *
 * @param placeOf says where a path is, such as at which line of which file
 */
export function printWarnings(warnings: readonly Warning[] = [], placeOf?: (path: string) => string): void {
  for (const { path, message } of warnings) {
    // The server's paths begin at its request's body, and the user's at their document.
    const own = path.replace(/^(policy_json|config)\./, '');
    console.error(printable(`Warning: ${placeOf ? `${placeOf(own)}: ` : ''}${own}: ${message}`));
  }
}
