import { Module } from '@nestjs/common';
import { BudgetsModule } from '../budgets/budgets.module.js';
import { IdentityModule } from '../identity/identity.module.js';
import { ActivityController } from './activity.controller.js';
import { AuthoringController } from './authoring.controller.js';
import { Authoring } from './authoring.js';
import { Backtests } from './backtests.js';
import { BaselineChanges } from './baseline-changes.js';
import { FirewallRulesController } from './firewall-rules.controller.js';
import { Firewalls } from './firewalls.js';
import { LimitsController } from './limits.controller.js';
import { Limits } from './limits.js';
import { PoliciesController } from './policies.controller.js';

@Module({
  imports: [BudgetsModule, IdentityModule],
  controllers: [
    FirewallRulesController,
    PoliciesController,
    AuthoringController,
    ActivityController,
    LimitsController,
  ],
  providers: [Authoring, Limits, Backtests, Firewalls, BaselineChanges],
  exports: [Limits, Backtests, Firewalls],
})
export class PoliciesModule {}
