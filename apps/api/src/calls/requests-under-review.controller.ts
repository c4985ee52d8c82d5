import { Controller, Param } from '@nestjs/common';
import { Caller, type UserCaller } from '../identity/caller.js';
import { ADMIN_ROLES, Route } from '../identity/route.js';
import { uuid } from '../platform/http/validation.js';
import { RequestsUnderReview, requestUnderReview } from './requests-under-review.js';

@Controller()
export class RequestsUnderReviewController {
  constructor(private readonly requests: RequestsUnderReview) {}

  @Route('GET', '/v1/permits/:id/request', {
    summary: 'Read the request of a call that awaits approval',
    access: { roles: [...ADMIN_ROLES, 'approver'] },
    returns: requestUnderReview,
  })
  read(@Caller() caller: UserCaller, @Param('id', { schema: uuid }) id: string) {
    return this.requests.read(caller, id);
  }
}
