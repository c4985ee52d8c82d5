import { Module } from '@nestjs/common';
import { Anchoring } from './checkpoints/anchoring.js';
import { Anchors } from './checkpoints/anchors.js';
import { CheckpointRuns } from './checkpoints/checkpoint-runs.js';
import { CheckpointsController } from './checkpoints/checkpoints.controller.js';
import { Checkpoints } from './checkpoints/checkpoints.js';
import { DirectExports } from './exports/direct-exports.js';
import { ExportFiles } from './exports/export-files.js';
import { ExportRuns } from './exports/export-runs.js';
import { ExportsController } from './exports/exports.controller.js';
import { Exports } from './exports/exports.js';
import { PermitBundles } from './exports/permit-bundles.js';
import { PermitExportsController } from './exports/permit-exports.controller.js';
import { IntegrityController } from './integrity/integrity.controller.js';
import { Integrity } from './integrity/integrity.js';
import { PublicKeysController } from './keys/public-keys.controller.js';
import { PublicKeys } from './keys/public-keys.js';
import { ProjectReaders } from './project-reader.js';

@Module({
  controllers: [
    ExportsController,
    PermitExportsController,
    IntegrityController,
    CheckpointsController,
    PublicKeysController,
  ],
  providers: [
    ProjectReaders,
    PublicKeys,
    Anchors,
    Anchoring,
    Integrity,
    CheckpointRuns,
    Checkpoints,
    ExportFiles,
    ExportRuns,
    Exports,
    DirectExports,
    PermitBundles,
  ],
})
export class ComplianceModule {}
