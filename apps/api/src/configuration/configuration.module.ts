import { Module } from '@nestjs/common';
import { PoliciesModule } from '../policies/policies.module.js';
import { ConfigurationController } from './configuration.controller.js';
import { Configurations } from './configurations.js';

@Module({ imports: [PoliciesModule], controllers: [ConfigurationController], providers: [Configurations] })
export class ConfigurationModule {}
