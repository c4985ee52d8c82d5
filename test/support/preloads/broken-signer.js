// Loaded into a server with --import. Signing is the last step before a call to Bedrock is sent, and here it throws.
import { SignatureV4 } from '@smithy/signature-v4';

SignatureV4.prototype.sign = () => {
  throw new TypeError('The signer is broken');
};
