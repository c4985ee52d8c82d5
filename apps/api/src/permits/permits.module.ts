import { Module } from '@nestjs/common';
import { BudgetsModule } from '../budgets/budgets.module.js';
import { Approvals } from './approvals.js';
import { AttachmentsController } from './attachments.controller.js';
import { Attachments } from './attachments.js';
import { Decisions } from './decisions.js';
import { Expiry } from './expiry.js';
import { PermitQueries } from './permit-queries.js';
import { PermitsController } from './permits.controller.js';
import { Permits } from './permits.js';
import { Revocations } from './revocations.js';
import { Settlements } from './settlements.js';
import { UsageReports } from './usage/usage-reports.js';
import { UsageController } from './usage/usage.controller.js';

@Module({
  imports: [BudgetsModule],
  controllers: [PermitsController, UsageController, AttachmentsController],
  providers: [
    Decisions,
    Settlements,
    Approvals,
    Revocations,
    Expiry,
    Permits,
    PermitQueries,
    UsageReports,
    Attachments,
  ],
  exports: [Decisions, Settlements, Approvals, Expiry, PermitQueries],
})
export class PermitsModule {}
