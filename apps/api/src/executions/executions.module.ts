import { Module } from '@nestjs/common';
import { CaptureModule } from '../capture/capture.module.js';
import { KeysModule } from '../keys/keys.module.js';
import { PermitsModule } from '../permits/permits.module.js';
import { PoliciesModule } from '../policies/policies.module.js';
import { ProvidersModule } from '../providers/providers.module.js';
import { Admission } from './admission.js';
import { AliasesController } from './aliases.controller.js';
import { Aliases } from './aliases.js';
import { CallTaps } from './capture/call-taps.js';
import { StoredInputs } from './cost/stored-inputs.js';
import { Counts } from './counts.js';
import { Exchanges } from './exchanges.js';
import { Executions } from './executions.js';
import { Fitting } from './fitting.js';
import { Freshness } from './freshness.js';
import { IdempotencyClaims } from './idempotency-claims.js';
import { Idempotency } from './idempotency.js';
import { Preparation } from './preparation.js';
import { ReplyCache } from './reply-cache.js';
import { RequestsUnderReviewController } from './requests-under-review.controller.js';
import { RequestsUnderReview } from './requests-under-review.js';
import { Retention } from './retention.js';
import { Routing } from './routing.js';
import { Screening } from './screening.js';
import { WaitingRoom } from './waiting-room.js';

@Module({
  imports: [CaptureModule, KeysModule, PermitsModule, PoliciesModule, ProvidersModule],
  controllers: [AliasesController, RequestsUnderReviewController],
  providers: [
    Admission,
    Aliases,
    CallTaps,
    Counts,
    Exchanges,
    Executions,
    Fitting,
    Freshness,
    Idempotency,
    IdempotencyClaims,
    Preparation,
    ReplyCache,
    RequestsUnderReview,
    Retention,
    Routing,
    Screening,
    StoredInputs,
    WaitingRoom,
  ],
  exports: [Admission, Executions, Freshness, Idempotency, Routing, Screening],
})
export class ExecutionsModule {}
