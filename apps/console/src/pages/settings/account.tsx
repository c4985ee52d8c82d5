import { keepSession } from '../../api/session.js';
import { useWorkspace } from '../../api/workspace.js';
import { THEMES, applyTheme, currentTheme } from '../../shell/theme.js';
import type { Entries } from '../../ui/entries.js';
import { Field, Select } from '../../ui/fields.js';
import { FormButton } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Facts } from '../../ui/values.js';

export function Account() {
  const { keel, user, project } = useWorkspace();
  async function changePassword(entries: Entries) {
    if (entries.exact('new') !== entries.exact('again')) throw new Error('The two new passwords differ.');
    const body = { current_password: entries.exact('current'), new_password: entries.exact('new') };
    keepSession(user.email, await keel.request('post', '/v1/auth/password', { body }));
  }
  const change = (
    <FormButton label="Change password" run={changePassword}>
      <Field
        label="Current password"
        name="current"
        type="password"
        autoComplete="current-password"
        required
      />
      <Field
        label="New password"
        name="new"
        type="password"
        autoComplete="new-password"
        minLength={12}
        required
        hint="At least 12 characters. You are signed out everywhere else."
      />
      <Field label="New password again" name="again" type="password" autoComplete="new-password" required />
    </FormButton>
  );
  return (
    <div className="columns top">
      <Card title="You" actions={user.has_password && change}>
        <div className="padded">
          <Facts
            of={{
              'E-mail': user.email,
              Role: user.role,
              Project: project.name,
              'Project id': <code>{project.id}</code>,
            }}
          />
        </div>
      </Card>
      <Card title="This browser">
        <div className="padded">
          <Select
            label="Theme"
            options={THEMES}
            defaultValue={currentTheme()}
            onChange={({ target }) => applyTheme(target.value)}
          />
        </div>
      </Card>
    </div>
  );
}
