import { Controller, Param, Query } from '@nestjs/common';
import { z } from 'zod';
import { Caller, actorOf, type ProjectCaller } from '../../identity/caller.js';
import { Route } from '../../identity/route.js';
import { pageOf } from '../../platform/http/paging.js';
import { uuid } from '../../platform/http/validation.js';
import { EVIDENCE_READERS as access } from '../access.js';
import { checkpointDocument } from './checkpoint.js';
import {
  Checkpoints,
  checkpointQuery,
  checkpointRecord,
  checkpointVerification,
  type CheckpointQuery,
} from './checkpoints.js';

const verifyQuery = z.object({ checkpoint_id: uuid.optional().describe('The latest, if absent.') });

@Controller()
export class CheckpointsController {
  constructor(private readonly checkpoints: Checkpoints) {}

  @Route('POST', '/v1/integrity/checkpoints', {
    summary: "Sign the chain's head now",
    access,
    status: 201,
    returns: checkpointRecord,
  })
  create(@Caller() caller: ProjectCaller) {
    return this.checkpoints.create(caller.projectId, actorOf(caller));
  }

  @Route('GET', '/v1/integrity/checkpoints', {
    summary: 'List checkpoints, newest first',
    access,
    returns: pageOf(checkpointRecord),
  })
  list(@Caller() caller: ProjectCaller, @Query({ schema: checkpointQuery }) query: CheckpointQuery) {
    return this.checkpoints.list(caller.projectId, query);
  }

  @Route('GET', '/v1/integrity/checkpoints/:id', {
    summary: 'Get a checkpoint, as keel-verify reads it',
    access,
    returns: checkpointDocument,
  })
  get(@Caller() caller: ProjectCaller, @Param('id', { schema: uuid }) id: string) {
    return this.checkpoints.get(caller.projectId, id);
  }

  @Route('GET', '/v1/audit/checkpoints/verify', {
    summary: "Check a checkpoint's signature, head, timestamp and published copies",
    access,
    returns: checkpointVerification,
  })
  verify(
    @Caller() caller: ProjectCaller,
    @Query({ schema: verifyQuery }) query: z.infer<typeof verifyQuery>,
  ) {
    return this.checkpoints.verify(caller.projectId, query.checkpoint_id);
  }
}
