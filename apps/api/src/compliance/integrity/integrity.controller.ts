import { Controller } from '@nestjs/common';
import { Caller, type ProjectCaller } from '../../identity/caller.js';
import { Route } from '../../identity/route.js';
import { EVIDENCE_READERS } from '../access.js';
import { Integrity, integrityReport } from './integrity.js';

@Controller()
export class IntegrityController {
  constructor(private readonly integrity: Integrity) {}

  @Route('GET', '/v1/audit/integrity', {
    summary: "Check a project's whole chain, and its permits and checkpoints against it",
    access: EVIDENCE_READERS,
    returns: integrityReport,
  })
  check(@Caller() caller: ProjectCaller) {
    return this.integrity.checkProject(caller.projectId);
  }
}
