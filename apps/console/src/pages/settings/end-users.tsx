import { useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { Switch } from '../../ui/form.js';
import { Card } from '../../ui/page.js';

const PATH = '/v1/projects/{project_id}/policy';
const TITLE = 'Take subjects from the user field';

export function EndUsers() {
  const { keel, can } = useWorkspace();
  const { data: policy } = useGet(PATH);
  const on = policy?.overrides.subject_from_user_field === true;
  const run = () => keel.request('patch', PATH, { body: { subject_from_user_field: !on } });
  return (
    <Card
      title={TITLE}
      note="A call that names no subject then counts as the user in OpenAI's user field, or in Anthropic's metadata.user_id."
      actions={policy && <Switch label={TITLE} on={on} disabled={!can.configure} run={run} />}
    />
  );
}
