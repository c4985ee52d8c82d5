import { Module } from '@nestjs/common';
import { ExportRuns } from './export-runs.js';
import { ExportsController } from './exports.controller.js';
import { Exports } from './exports.js';
import { PublicKeysController } from './keys/public-keys.controller.js';
import { PublicKeys } from './keys/public-keys.js';

@Module({
  controllers: [ExportsController, PublicKeysController],
  providers: [Exports, ExportRuns, PublicKeys],
})
export class ComplianceModule {}
