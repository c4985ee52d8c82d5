import { Controller } from '@nestjs/common';
import { Route } from '../../identity/route.js';
import { PublicKeys, checkpointKey, keyManifest, permitBindingKeys } from './public-keys.js';

@Controller()
export class PublicKeysController {
  constructor(private readonly keys: PublicKeys) {}

  @Route('GET', '/v1/compliance/keys', {
    summary: 'Get the public keys that verify evidence',
    access: 'public',
    returns: keyManifest,
  })
  list() {
    return this.keys.manifest();
  }

  @Route('GET', '/v1/integrity/checkpoint-public-key', {
    summary: 'Get the public key of new checkpoints',
    access: 'public',
    returns: checkpointKey,
  })
  checkpointPublicKey() {
    return this.keys.checkpointKey();
  }

  @Route('GET', '/v1/integrity/permit-binding-public-keys', {
    summary: 'Get the public keys of permits and closures',
    access: 'public',
    returns: permitBindingKeys,
  })
  permitBindingPublicKeys() {
    return this.keys.permitBindingKeys();
  }
}
