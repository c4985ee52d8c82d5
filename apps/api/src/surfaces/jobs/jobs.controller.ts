import { Controller, Param, Req, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Caller, type KeyCaller, type ProjectCaller } from '../../identity/caller.js';
import { ADMIN_ROLES, Route, type Access } from '../../identity/route.js';
import { limitHeaders, throttleFields } from '../../permits/permit-reply.js';
import { throttleSchema } from '../../permits/reply.schemas.js';
import { ProviderBody, type RawRequest } from '../../platform/http/fastify.js';
import { shortText } from '../../platform/http/validation.js';
import { envelopeSchema } from '../execute/envelope.schemas.js';
import { Callbacks } from './callbacks.js';
import { Jobs } from './jobs.js';
import { callbackSecret, jobRecord, newJob } from './jobs.schemas.js';

/** A job holds a model's reply, which those who only read evidence are not shown. */
const READERS: Access = { scopes: ['client', 'admin', 'agent'], roles: ADMIN_ROLES };

@Controller()
export class JobsController {
  constructor(
    private readonly jobs: Jobs,
    private readonly callbacks: Callbacks,
  ) {}

  // The key is not taken from the cache, because the payload is stored before the ledger would check it.
  @ProviderBody()
  @Route('POST', '/v1/jobs', {
    summary: 'Submit a governed call to be made in the background',
    description:
      'A denied job is accepted too, with the status `failed`. A throttled one gets 429, and is no job.',
    access: { scopes: ['client', 'admin', 'agent'] },
    status: 202,
    accepts: newJob,
    returns: jobRecord,
    failsWith: throttleSchema,
  })
  async submit(
    @Caller() caller: KeyCaller,
    @Req() request: RawRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const submitted = await this.jobs.submit(caller, request);
    if ('job' in submitted)
      await reply.header('x-keel-permit-id', submitted.job.permit_id).send(submitted.job);
    else
      await reply
        .status(429)
        .headers(limitHeaders(submitted.throttled.verdict))
        .send(throttleFields(submitted.throttled));
  }

  @Route('GET', '/v1/jobs/callback-secret', {
    summary: "Get the secret that signs the project's job callbacks",
    access: { scopes: ['client', 'admin'], roles: ADMIN_ROLES },
    returns: callbackSecret,
  })
  callbackSecret(@Caller() caller: ProjectCaller) {
    return this.callbacks.secret(caller.projectId);
  }

  @Route('POST', '/v1/jobs/callback-secret/rotate', {
    summary: 'Replace the callback secret',
    access: { scopes: ['admin'], roles: ADMIN_ROLES },
    returns: callbackSecret,
  })
  rotateCallbackSecret(@Caller() caller: ProjectCaller) {
    return this.callbacks.rotateSecret(caller);
  }

  @Route('GET', '/v1/jobs/:id', { summary: 'Get a job', access: READERS, returns: jobRecord })
  get(@Caller() caller: ProjectCaller, @Param('id', { schema: shortText }) id: string) {
    return this.jobs.get(caller, id);
  }

  @Route('GET', '/v1/jobs/:id/result', {
    summary: "Get a job's execution envelope, as the exact bytes that its closure signs",
    access: READERS,
    returns: envelopeSchema,
  })
  async result(
    @Caller() caller: ProjectCaller,
    @Param('id', { schema: shortText }) id: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const result = await this.jobs.result(caller, id);
    await reply.type('application/json').send(result);
  }
}
