import { Module } from '@nestjs/common';
import { KeysModule } from '../keys/keys.module.js';
import { PermitsModule } from '../permits/permits.module.js';
import { Admission } from './admission.js';
import { Calls } from './calls.js';
import { CaptureModule } from './capture/capture.module.js';
import { Fitting } from './fitting.js';
import { Freshness } from './freshness.js';
import { IdempotencyClaims } from './idempotency-claims.js';
import { Idempotency } from './idempotency.js';
import { RequestsUnderReviewController } from './requests-under-review.controller.js';
import { RequestsUnderReview } from './requests-under-review.js';
import { Retention } from './retention.js';
import { ReviewWaits } from './review-waits.js';
import { WaitingRoom } from './waiting-room.js';
import { Watches } from './watches.js';

@Module({
  imports: [CaptureModule, KeysModule, PermitsModule],
  controllers: [RequestsUnderReviewController],
  providers: [
    Admission,
    Calls,
    Fitting,
    Freshness,
    Idempotency,
    IdempotencyClaims,
    RequestsUnderReview,
    Retention,
    ReviewWaits,
    WaitingRoom,
    Watches,
  ],
  exports: [Admission, Calls, Freshness, Idempotency],
})
export class CallsModule {}
