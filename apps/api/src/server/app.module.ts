import { Module, type DynamicModule } from '@nestjs/common';
import { ComplianceModule } from '../compliance/compliance.module.js';
import { EventsModule } from '../compliance/events/events.module.js';
import { ConfigurationModule } from '../configuration/configuration.module.js';
import { EXCEPTIONS, type Exceptions } from '../firewall/exceptions.js';
import { IdentityModule } from '../identity/identity.module.js';
import { InsightsModule } from '../insights/insights.module.js';
import { KeysModule } from '../keys/keys.module.js';
import { LedgerModule } from '../ledger/ledger.js';
import { ProvidersModule } from '../models/providers/providers.module.js';
import { PermitsModule } from '../permits/permits.module.js';
import { PlatformModule, type Platform } from '../platform/platform.js';
import { PoliciesModule } from '../policies/policies.module.js';
import { CompatibleModule } from '../surfaces/compatible/compatible.module.js';
import { JobsModule } from '../surfaces/jobs/jobs.module.js';
import { McpModule } from '../surfaces/mcp/mcp.module.js';
import { SurfacesModule } from '../surfaces/surfaces.module.js';
import { ToolRoutesModule } from '../surfaces/tool-routes/tool-routes.module.js';
import { ServersModule } from '../tools/servers/servers.module.js';
import { ConsolePages } from './console.js';
import { FirstStart } from './first-start.js';
import { HealthController } from './health.controller.js';
import { ReferenceController } from './openapi/reference.controller.js';

@Module({
  imports: [
    // Lowest layer first.
    LedgerModule,
    IdentityModule,
    ProvidersModule,
    PoliciesModule,
    KeysModule,
    PermitsModule,
    ServersModule,
    ConfigurationModule,
    ComplianceModule,
    EventsModule,
    InsightsModule,
    SurfacesModule,
    CompatibleModule,
    JobsModule,
    McpModule,
    ToolRoutesModule,
  ],
  controllers: [HealthController, ReferenceController],
  providers: [ConsolePages, FirstStart],
})
export class AppModule {
  static on(platform: Platform, exceptions: Exceptions): DynamicModule {
    const providers = [{ provide: EXCEPTIONS, useValue: exceptions }];
    return {
      module: AppModule,
      global: true,
      imports: [PlatformModule.of(platform)],
      providers,
      exports: providers,
    };
  }
}
