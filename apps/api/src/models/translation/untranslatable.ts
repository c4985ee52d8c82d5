import type { Settings } from './neutral.js';

/** Something in a request that cannot reach the provider. It is refused by name, and never left out. */
export class Untranslatable extends Error {
  override readonly name = 'Untranslatable';

  /**
   * @param where a path in the caller's payload, or a setting, which each protocol names in its own way
   * @param what the trouble, if it is the field's value and not the field
   */
  constructor(
    readonly where: string | { setting: keyof Settings },
    readonly what?: string,
  ) {
    super(what);
  }
}
