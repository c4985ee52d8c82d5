import { Body, Controller, Param, Query } from '@nestjs/common';
import { Caller, type ProjectCaller } from '../identity/caller.js';
import { Route } from '../identity/route.js';
import { pageOf } from '../platform/http/paging.js';
import { uuid } from '../platform/http/validation.js';
import { CONTRIBUTORS, PERMIT_READERS } from './access.js';
import {
  Attachments,
  attachmentQuery,
  attachmentRecord,
  newAttachment,
  type AttachmentQuery,
  type NewAttachment,
} from './attachments.js';

@Controller()
export class AttachmentsController {
  constructor(private readonly attachments: Attachments) {}

  @Route('POST', '/v1/permits/:id/evidence', {
    summary: 'Attach evidence to a permit',
    access: CONTRIBUTORS,
    status: 201,
    returns: attachmentRecord,
  })
  attach(
    @Caller() caller: ProjectCaller,
    @Param('id', { schema: uuid }) id: string,
    @Body({ schema: newAttachment }) body: NewAttachment,
  ) {
    return this.attachments.attach(caller, id, body);
  }

  @Route('GET', '/v1/permits/:id/evidence', {
    summary: 'List the evidence attached to a permit, oldest first',
    access: PERMIT_READERS,
    returns: pageOf(attachmentRecord),
  })
  list(
    @Caller() caller: ProjectCaller,
    @Param('id', { schema: uuid }) id: string,
    @Query({ schema: attachmentQuery }) query: AttachmentQuery,
  ) {
    return this.attachments.list(caller, id, query);
  }
}
