import { Body, Controller } from '@nestjs/common';
import { Administration } from '../budgets/administration.js';
import { Caller, type UserCaller } from '../identity/caller.js';
import { EVERY_ROLE, Route } from '../identity/route.js';
import { listOf } from '../platform/http/paging.js';
import { activityOf, checkOf, readActivity } from './activity.js';
import {
  activityRecord,
  checkRecord,
  checkRequest,
  seenFieldRecord,
  type CheckRequest,
} from './activity.schemas.js';
import { listSeenFields } from './seen-fields.js';
import { readSurroundings } from './surroundings.js';

/** Rules held against a project's recent requests. */
@Controller()
export class ActivityController {
  constructor(private readonly administration: Administration) {}

  @Route('GET', '/v1/policy-activity', {
    summary: "Show each policy's warnings, and how often each rule matched lately",
    access: { roles: EVERY_ROLE },
    returns: activityRecord,
  })
  async activity(@Caller() caller: UserCaller) {
    return activityOf(await this.administration.read(caller, readActivity));
  }

  @Route('POST', '/v1/policies/check', {
    summary: "Show a draft's warnings, and how often each rule would have matched lately",
    access: { roles: EVERY_ROLE },
    returns: checkRecord,
  })
  async check(@Caller() caller: UserCaller, @Body({ schema: checkRequest }) body: CheckRequest) {
    return checkOf(await this.administration.read(caller, readSurroundings), body.policy_json);
  }

  @Route('GET', '/v1/policy-fields', {
    summary: 'List the fields and values that recent requests had',
    access: { roles: EVERY_ROLE },
    returns: listOf(seenFieldRecord),
  })
  fields(@Caller() caller: UserCaller) {
    return this.administration.read(caller, listSeenFields);
  }
}
