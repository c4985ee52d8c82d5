import { useQuery } from '@tanstack/react-query';
import { useMemo, useState } from 'react';
import { Link, useLocation } from 'wouter';
import type { Schemas } from '#sdk';
import { connect, signOut, useToken } from '../api/session.js';
import { WorkspaceContext, abilitiesOf } from '../api/workspace.js';
import { Verifier } from '../pages/evidence/verifier.js';
import { ActionButton } from '../ui/form.js';
import { Page } from '../ui/page.js';
import { Loaded } from '../ui/states.js';
import { Lobby } from './brand.js';
import { Frame } from './frame.js';
import { NewProject } from './new-project.js';
import { SignIn } from './sign-in.js';

const PROJECT = 'keel.project';

/** The project that the link names, as an alert's does, or else the one chosen last. */
function firstProject(): string | null {
  const linked = new URLSearchParams(window.location.search).get('project');
  if (linked) localStorage.setItem(PROJECT, linked);
  return localStorage.getItem(PROJECT);
}

function InProject({
  token,
  user,
  projects,
}: {
  token: string;
  user: Schemas['User'];
  projects: Schemas['Project'][];
}) {
  const [chosen, setChosen] = useState(firstProject);
  const project = projects.find(({ id }) => id === chosen) ?? projects[0];
  const projectId = project?.id;
  const keel = useMemo(() => connect(token, projectId), [token, projectId]);
  const can = abilitiesOf(user.role);
  function choose(id: string) {
    localStorage.setItem(PROJECT, id);
    setChosen(id);
  }

  if (!project)
    return (
      <Lobby>
        <Page
          title="No project yet"
          note={`${user.email} is not a member of any project. An owner or an admin can add you to one.`}
        >
          <div className="row">
            {can.configure && <NewProject keel={keel} onCreated={choose} />}
            <ActionButton label="Sign out" run={() => signOut(keel)} />
          </div>
        </Page>
      </Lobby>
    );
  return (
    <WorkspaceContext value={{ keel, user, project, can }}>
      <Frame projects={projects} onProject={choose} />
    </WorkspaceContext>
  );
}

function SignedIn({ token }: { token: string }) {
  const account = useQuery({
    queryKey: ['account'],
    queryFn: () =>
      Promise.all([
        connect(token).request('get', '/v1/auth/me'),
        connect(token).request('get', '/v1/projects'),
      ]),
  });
  if (!account.data)
    return (
      <Lobby>
        <Loaded query={account}>{() => null}</Loaded>
      </Lobby>
    );
  const [user, projects] = account.data;
  return <InProject token={token} user={user} projects={projects.items} />;
}

/** @param signInFailure why the sign-in that led to this page failed */
export function App({ signInFailure }: { signInFailure: Error | null }) {
  const token = useToken();
  const [failure, setFailure] = useState(signInFailure);
  if (token && failure) setFailure(null);
  const [location] = useLocation();
  if (token) return <SignedIn key={token} token={token} />;
  if (location !== '/evidence/verify') return <SignIn failure={failure} />;
  return (
    <Lobby wide>
      <Page title="Verify an export" actions={<Link href="/">Sign in</Link>}>
        <Verifier />
      </Page>
    </Lobby>
  );
}
