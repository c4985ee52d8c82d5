import { Module } from '@nestjs/common';
import { Outbound } from '../../platform/outbound/outbound.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import { Shutdown } from '../../platform/shutdown.js';
import { readLocalServers } from './local/local-servers.js';
import { Upstreams } from './upstreams.js';

@Module({
  providers: [
    {
      provide: Upstreams,
      inject: [SETTINGS, Outbound, Shutdown],
      useFactory: async (settings: Settings, outbound: Outbound, shutdown: Shutdown) =>
        new Upstreams(outbound, shutdown, {
          localServers: settings.KEEL_MCP_SERVERS_FILE
            ? await readLocalServers(settings.KEEL_MCP_SERVERS_FILE)
            : undefined,
          maxProcesses: settings.KEEL_MCP_MAX_PROCESSES,
        }),
    },
  ],
  exports: [Upstreams],
})
export class UpstreamsModule {}
