import { Controller, Header, Param, Query } from '@nestjs/common';
import { z } from 'zod';
import { Caller, type KeyCaller } from '../../../identity/caller.js';
import { Route, type Access } from '../../../identity/route.js';
import { writeExact } from '../../../models/translation/exact-json.js';
import { freeForm } from '../../../platform/http/validation.js';
import { GOVERNED_CALL } from '../../call-origin.js';
import { withAndWithoutV1 } from '../paths.js';
import { Conversations } from './conversations.js';

const PATHS = withAndWithoutV1('/responses/:id');
const access: Access = { scopes: GOVERNED_CALL.scopes };
const replyId = z.string().min(1);
const replyQuery = z.looseObject({
  stream: z.literal('false', { error: 'a stored reply is only given whole' }).optional(),
});
const deletedReply = z.object({ id: z.string(), object: z.literal('response'), deleted: z.literal(true) });

@Controller()
export class StoredRepliesController {
  constructor(private readonly conversations: Conversations) {}

  @Route('GET', PATHS, { summary: 'Get a reply that was stored for this key', access, returns: freeForm })
  @Header('content-type', 'application/json')
  async get(
    @Caller() caller: KeyCaller,
    @Param('id', { schema: replyId }) id: string,
    @Query({ schema: replyQuery }) _query: unknown,
  ) {
    return writeExact(await this.conversations.get(caller.key, id));
  }

  @Route('DELETE', PATHS, {
    summary: 'Delete a reply that was stored for this key',
    description: "A provider's own copy is not deleted.",
    access,
    returns: deletedReply,
  })
  delete(@Caller() caller: KeyCaller, @Param('id', { schema: replyId }) id: string) {
    return this.conversations.delete(caller.key, id);
  }
}
