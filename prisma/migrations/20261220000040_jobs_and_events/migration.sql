-- For the event list. An allowed call writes to none of these. Queries repeat the conditions word for word.
CREATE INDEX "chain_entries_occasional" ON "chain_entries"("project_id", "sequence_number")
  WHERE "event_type" NOT IN ('permit.evaluated', 'execution.completed', 'permit.closed', 'usage.reported');
CREATE INDEX "chain_entries_occasional_by_resource" ON "chain_entries"("project_id", "resource_id")
  WHERE "event_type" NOT IN ('permit.evaluated', 'execution.completed', 'permit.closed', 'usage.reported');
CREATE INDEX "chain_entries_severe" ON "chain_entries"("project_id", "severity", "sequence_number")
  WHERE "severity" <> 'info';
