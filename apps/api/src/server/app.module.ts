import { Module, type DynamicModule } from '@nestjs/common';
import { ComplianceModule } from '../compliance/compliance.module.js';
import { IdentityModule } from '../identity/identity.module.js';
import { LedgerModule } from '../ledger/ledger.js';
import { PermitsModule } from '../permits/permits.module.js';
import { PlatformModule, type Platform } from '../platform/platform.js';
import { PoliciesModule } from '../policies/policies.module.js';
import { ProvidersModule } from '../providers/providers.module.js';
import { SurfacesModule } from '../surfaces/surfaces.module.js';
import { FirstStart } from './first-start.js';
import { HealthController } from './health.controller.js';

@Module({
  imports: [
    // Lowest layer first.
    LedgerModule,
    IdentityModule,
    ProvidersModule,
    PoliciesModule,
    PermitsModule,
    ComplianceModule,
    SurfacesModule,
  ],
  controllers: [HealthController],
  providers: [FirstStart],
})
export class AppModule {
  static on(platform: Platform): DynamicModule {
    return { module: AppModule, imports: [PlatformModule.of(platform)] };
  }
}
