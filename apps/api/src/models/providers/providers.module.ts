import { Module } from '@nestjs/common';
import { ProviderChecks } from './checks/provider-checks.js';
import { ProviderKeysController } from './provider-keys.controller.js';
import { ProviderKeys } from './provider-keys.js';

@Module({
  controllers: [ProviderKeysController],
  providers: [ProviderKeys, ProviderChecks],
  exports: [ProviderKeys],
})
export class ProvidersModule {}
