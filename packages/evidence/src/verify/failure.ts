/** Evidence did not verify. `code` is stable; the message says where and why. */
export class VerificationFailure extends Error {
  override readonly name = 'VerificationFailure';

  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}
