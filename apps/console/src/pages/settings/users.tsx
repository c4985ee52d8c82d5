import type { Schemas } from '#sdk';
import { useGet, usePages } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import type { Entries } from '../../ui/entries.js';
import { Field, Select } from '../../ui/fields.js';
import { FormButton, Switch } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { More, Table, type Column } from '../../ui/table.js';
import { Badge, Clipped, Time } from '../../ui/values.js';

type User = Schemas['User'];
type Role = Schemas['Role'];

const JUNIOR_ROLES = {
  auditor: 'Auditor: reads',
  approver: 'Approver: reads, and approves or rejects calls',
};
const ROLES: Record<Role, string> = {
  ...JUNIOR_ROLES,
  admin: 'Admin: configures their projects',
  owner: 'Owner: everything, in every project',
};
const PASSWORD = { name: 'password', type: 'password', autoComplete: 'new-password', minLength: 12 };

const COLUMNS: Column<User>[] = [
  { head: 'E-mail', cell: ({ email }) => <Clipped>{email}</Clipped> },
  { head: 'Role', cell: ({ role }) => <Badge>{role}</Badge> },
  {
    head: 'Signs in with',
    kind: 'wide',
    cell: ({ has_password }) => (has_password ? 'A password' : 'An identity token'),
  },
  { head: 'Created', kind: 'wide', cell: ({ created_at }) => <Time at={created_at} /> },
];

function NewUser() {
  const { keel, can } = useWorkspace();
  async function create(entries: Entries) {
    const body = {
      email: entries.text('email'),
      role: entries.choice<Role>('role'),
      password: entries.exact('password') || null,
    };
    const { id, role } = await keel.request('post', '/v1/users', { body });
    if (role !== 'owner')
      await keel.request('put', '/v1/projects/{project_id}/members/{id}', { params: { id } });
  }
  return (
    <FormButton label="New user" submit="Create user" className="primary" run={create}>
      <Field
        label="E-mail"
        name="email"
        inputMode="email"
        required
        hint="They join this project. Keel sends no e-mail."
      />
      <Select label="Role" name="role" options={can.own ? ROLES : JUNIOR_ROLES} />
      <Field
        label="Password"
        {...PASSWORD}
        hint="At least 12 characters. Empty for someone who signs in through your identity provider."
      />
    </FormButton>
  );
}

function UserActions({ user: { id, email, role } }: { user: User }) {
  const { keel } = useWorkspace();
  return (
    <>
      <FormButton
        label="Edit"
        title={`Edit ${email}`}
        submit="Save user"
        className="small"
        run={(entries) =>
          keel.request('patch', '/v1/users/{id}', {
            params: { id },
            body: { role: entries.choice<Role>('role'), password: entries.exact('password') || undefined },
          })
        }
      >
        <Select
          label="Role"
          name="role"
          options={ROLES}
          defaultValue={role}
          hint="It holds in all of their projects."
        />
        <Field label="New password" {...PASSWORD} hint="Empty to keep the present one." />
      </FormButton>
      <FormButton
        label="Remove"
        title={`Remove ${email}?`}
        className="small"
        danger
        run={() => keel.request('delete', '/v1/users/{id}', { params: { id } })}
      >
        <p>They lose access to every project at once. API keys that they created keep working.</p>
      </FormButton>
    </>
  );
}

function EveryUser({ members }: { members: User[] }) {
  const { keel, can, user } = useWorkspace();
  const users = usePages('/v1/users');
  function membership({ id, email, role }: User) {
    const isMember = members.some((member) => member.id === id);
    return (
      <Switch
        label={`${email} is a member`}
        on={isMember}
        disabled={role === 'owner' || id === user.id}
        run={() =>
          keel.request(isMember ? 'delete' : 'put', '/v1/projects/{project_id}/members/{id}', {
            params: { id },
          })
        }
      />
    );
  }
  return (
    <>
      <Loaded query={users}>
        {(rows) => (
          <Table
            label="Users"
            rows={rows}
            rowKey={({ id }) => id}
            columns={[
              ...COLUMNS,
              { head: 'In this project', cell: membership },
              can.own && { head: 'Actions', kind: 'actions', cell: (each) => <UserActions user={each} /> },
            ]}
          />
        )}
      </Loaded>
      <More pages={users} />
    </>
  );
}

export function Users() {
  const { can } = useWorkspace();
  const members = useGet('/v1/projects/{project_id}/members');
  return (
    <Card
      title={can.configure ? 'Users' : 'Members of this project'}
      note="A user has one role. Owners are in every project."
      actions={can.configure && <NewUser />}
    >
      <Loaded query={members}>
        {({ items }) =>
          can.configure ? (
            <EveryUser members={items} />
          ) : (
            <Table label="Members" rows={items} rowKey={({ id }) => id} columns={COLUMNS} />
          )
        }
      </Loaded>
    </Card>
  );
}
