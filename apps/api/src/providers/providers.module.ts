import { Module } from '@nestjs/common';
import { ProviderKeysController } from './provider-keys.controller.js';
import { ProviderKeys } from './provider-keys.js';

@Module({ controllers: [ProviderKeysController], providers: [ProviderKeys], exports: [ProviderKeys] })
export class ProvidersModule {}
