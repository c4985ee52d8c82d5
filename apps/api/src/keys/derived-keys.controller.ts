import { Body, Controller, Param } from '@nestjs/common';
import { Caller, type KeyCaller, type ProjectCaller } from '../identity/caller.js';
import { ADMIN_ROLES, Route } from '../identity/route.js';
import { uuid } from '../platform/http/validation.js';
import { createdDerivedKey, derivation, derivedKeyRecord, type Derivation } from './api-keys.schemas.js';
import { DerivedKeys } from './derived-keys.js';

@Controller()
export class DerivedKeysController {
  constructor(private readonly keys: DerivedKeys) {}

  @Route('POST', '/v1/api-keys/derive', {
    summary: 'Derive a short-lived key from this one',
    description: "It spends from this key's limits as well as its own, and ends when this key does.",
    access: { scopes: ['client', 'agent'], checkedByLedger: true },
    status: 201,
    returns: createdDerivedKey,
  })
  derive(@Caller() caller: KeyCaller, @Body({ schema: derivation }) body: Derivation) {
    return this.keys.derive(caller, body);
  }

  @Route('POST', '/v1/api-keys/derived/:id/revoke', {
    summary: 'Revoke a derived key',
    description:
      'A `client` or `agent` key may revoke itself, if it is derived, and the keys derived from it.',
    access: { scopes: ['client', 'agent', 'admin'], roles: ADMIN_ROLES },
    returns: derivedKeyRecord,
  })
  revoke(@Caller() caller: ProjectCaller, @Param('id', { schema: uuid }) id: string) {
    return this.keys.revoke(caller, id);
  }
}
