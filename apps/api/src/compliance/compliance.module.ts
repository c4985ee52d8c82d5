import { Module } from '@nestjs/common';
import { ExportRuns } from './export-runs.js';
import { ExportsController } from './exports.controller.js';
import { Exports } from './exports.js';
import { PublicKeysController } from './public-keys.controller.js';

@Module({ controllers: [ExportsController, PublicKeysController], providers: [Exports, ExportRuns] })
export class ComplianceModule {}
