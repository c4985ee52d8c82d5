import { Module } from '@nestjs/common';
import { IdentityModule } from '../identity/identity.module.js';
import { PoliciesModule } from '../policies/policies.module.js';
import { AlertsController } from './alerts/alerts.controller.js';
import { Alerts } from './alerts/alerts.js';
import { Deliveries } from './alerts/deliveries.js';
import { Watcher } from './alerts/watcher.js';
import { CostsController } from './costs/costs.controller.js';
import { Costs } from './costs/costs.js';
import { Rollups } from './costs/rollups.js';
import { NamesController } from './names/names.controller.js';
import { MetricsController } from './telemetry/metrics.controller.js';
import { Telemetry } from './telemetry/telemetry.js';

@Module({
  imports: [IdentityModule, PoliciesModule],
  controllers: [CostsController, NamesController, AlertsController, MetricsController],
  providers: [Rollups, Costs, Alerts, Watcher, Deliveries, Telemetry],
})
export class InsightsModule {}
