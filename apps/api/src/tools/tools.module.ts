import { Module } from '@nestjs/common';
import { CallsModule } from '../calls/calls.module.js';
import { PoliciesModule } from '../policies/policies.module.js';
import { Gateway } from './gateway.js';
import { Inspection } from './inspection.js';
import { ServersModule } from './servers/servers.module.js';
import { ToolCalls } from './tool-calls.js';
import { UpstreamsModule } from './upstreams/upstreams.module.js';
import { Visibility } from './visibility.js';

@Module({
  imports: [CallsModule, PoliciesModule, ServersModule, UpstreamsModule],
  providers: [Gateway, Inspection, ToolCalls, Visibility],
  exports: [CallsModule, Gateway, ServersModule, ToolCalls, UpstreamsModule],
})
export class ToolsModule {}
