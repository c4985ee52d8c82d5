import { Module } from '@nestjs/common';
import { PermitsModule } from '../../permits/permits.module.js';
import { ToolsModule } from '../../tools/tools.module.js';
import { SurfacesModule } from '../surfaces.module.js';
import { ToolDecisions } from './tool-decisions.js';
import { ToolRequests } from './tool-requests.js';
import { ToolRoutesController } from './tool-routes.controller.js';

@Module({
  imports: [PermitsModule, SurfacesModule, ToolsModule],
  controllers: [ToolRoutesController],
  providers: [ToolDecisions, ToolRequests],
})
export class ToolRoutesModule {}
