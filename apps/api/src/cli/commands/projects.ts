import type { Command } from 'commander';
import { StartupError } from '../../platform/errors.js';
import { saveLogin } from '../logins.js';
import { commandGroup, remoteCommand, remotely, type Session } from '../session.js';
import { table } from '../terminal.js';

async function list(session: Session): Promise<void> {
  const projects = await session.client().request('get', '/v1/projects');
  const lines = table(
    projects.items,
    'You have no project. Make one with `keel projects create <name>`.',
    (project) => ({
      ID: project.id,
      NAME: project.name,
      ENVIRONMENT: project.environment_type,
      CHOSEN: project.id === session.login?.projectId ? 'yes' : '',
    }),
  );
  session.print(projects, lines);
}

async function create(session: Session, name: string, { sandbox }: { sandbox?: true }): Promise<void> {
  const body = { name, environment_type: sandbox ? 'sandbox' : 'production' } as const;
  const project = await session.client().request('post', '/v1/projects', { body });
  session.print(project, `Created "${project.name}". To work on it: keel projects use ${project.id}`);
}

async function use(session: Session, given: string): Promise<void> {
  if (!session.login)
    throw new StartupError('The choice is kept with your login. Run `keel login`, or set KEEL_PROJECT_ID.');
  const projectId = (await session.projectId(given)).toLowerCase();
  const { items } = await session.client().request('get', '/v1/projects');
  const project = items.find(({ id }) => id === projectId);
  if (!project) throw new StartupError(`You have no project ${projectId}. See \`keel projects list\`.`);
  saveLogin(session.url, { ...session.login, projectId });
  const overruled = (process.env.KEEL_PROJECT_ID?.trim() || projectId) !== projectId;
  session.print(
    project,
    `Commands now act on "${project.name}"${overruled ? ', once you unset KEEL_PROJECT_ID' : ''}.`,
  );
}

export function projectsCommand(): Command {
  const anyProject = { perProject: false };
  return commandGroup('projects', 'list, create and choose projects', [
    remoteCommand('list', 'list your projects', anyProject).action(remotely(list)),
    remoteCommand('create <name>', 'create a project', anyProject)
      .option('--sandbox', 'mark it as not for production')
      .action(remotely(create)),
    remoteCommand(
      'use <project>',
      'choose, by id or name, the project that commands act on',
      anyProject,
    ).action(remotely(use)),
  ]);
}
