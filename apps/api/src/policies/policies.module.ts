import { Module } from '@nestjs/common';
import { PoliciesController } from './policies.controller.js';
import { Policies } from './policies.js';

@Module({ controllers: [PoliciesController], providers: [Policies] })
export class PoliciesModule {}
