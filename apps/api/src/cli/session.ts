import { Command, Option } from 'commander';
import { printable } from '#evidence';
import { KeelClient, KeelError } from '#sdk';
import { StartupError, errorCode } from '../platform/errors.js';
import { isUuid } from '../platform/ids.js';
import { readLogins, type Login } from './logins.js';
import { printableJson } from './terminal.js';

interface SessionOptions {
  url?: string;
  project?: string;
  json?: true;
}

const fromEnvironment = (name: string) => process.env[name]?.trim() || undefined;

const needsUser = () =>
  new StartupError('This command needs a user, and you gave a project key. Run `keel login`.');

/** One run of a command against a server: which server, as whom, on which project, and how to answer. */
export class Session {
  readonly url: string;
  /** The stored login for this server, whether or not it is the credential in use. */
  readonly login: Login | undefined;
  private readonly token: string | undefined;
  private usesProjectKey = false;

  constructor(readonly options: SessionOptions) {
    const { last, servers } = readLogins();
    this.url = new KeelClient({
      baseUrl: options.url ?? fromEnvironment('KEEL_BASE_URL') ?? last,
      apiKey: '',
    }).baseUrl;
    this.login = servers[this.url];
    this.token = fromEnvironment('KEEL_TOKEN') ?? this.login?.token ?? fromEnvironment('KEEL_API_KEY');
  }

  get credential(): 'key' | 'user' | 'none' {
    if (!this.token) return 'none';
    return this.token.startsWith('keel_sk_') ? 'key' : 'user';
  }

  /** A client that names no project. A person is waiting, so it gives up sooner than the SDK's default. */
  client(apiKey = this.token ?? '', projectId = ''): KeelClient {
    return new KeelClient({
      baseUrl: this.url,
      apiKey,
      projectId,
      retryConfig: { maxRetries: 1, maxRetryAfterMs: 5000 },
    });
  }

  /** A client for the chosen project. A project key is its own choice. */
  async inProject(): Promise<KeelClient> {
    const { project } = this.options;
    if (this.credential !== 'key') return this.client(this.token, await this.projectId());
    if (project && !isUuid(project))
      throw new StartupError("--project: with a project key, give the project's id or leave it out.");
    return this.client(this.token, project);
  }

  /** A client for the chosen project, for what only a user may do. */
  async asUser(): Promise<KeelClient> {
    if (this.credential === 'key') throw needsUser();
    return this.inProject();
  }

  /** A client for what only a project key may do. A login does not stand in the way of KEEL_API_KEY here. */
  withProjectKey(ifMissing: string): KeelClient {
    const key = this.credential === 'key' ? this.token : fromEnvironment('KEEL_API_KEY');
    if (!key) throw new StartupError(ifMissing);
    this.usesProjectKey = true;
    return this.client(key);
  }

  /** The project that `given` names, by id or name. Failing that the chosen one, or the user's only one. */
  async projectId(
    given = this.options.project ?? fromEnvironment('KEEL_PROJECT_ID') ?? this.login?.projectId,
  ): Promise<string> {
    if (isUuid(given)) return given;
    const { items } = await this.client().request('get', '/v1/projects');
    const [found, ...others] = items.filter(({ name }) => given === undefined || name === given);
    if (found && others.length === 0) return found.id;
    const problem =
      given === undefined
        ? 'No project is chosen'
        : `${found ? 'Several projects are' : 'No project is'} named "${String(given)}"`;
    throw new StartupError(
      `${problem}. See \`keel projects list\`, then pass --project <id> or run \`keel projects use <id>\`.`,
    );
  }

  /** Prints `value` with --json, and `lines` otherwise. Nothing else should write a server's text to the terminal. */
  print(value: unknown, lines: string | string[], indent = 2): void {
    console.log(this.options.json ? printableJson(value, indent) : [lines].flat().map(printable).join('\n'));
  }

  /** The SDK's error in the words of this command line. */
  explain(error: unknown): unknown {
    if (!(error instanceof KeelError)) return error;
    if (error.code === 'connection_error')
      return new StartupError(`${error.message} Start it with \`keel serve\`, or pass --url.`);
    if (error.status === 401 && this.token === this.login?.token && !this.usesProjectKey)
      return new StartupError(
        `${this.token ? 'Your login has ended' : `You are not logged in to ${this.url}`}. Run \`keel login\`.`,
      );
    if (error.code === 'forbidden' && error.message.includes('user token, not')) return needsUser();
    if (error.code === 'insufficient_scope' && !this.usesProjectKey) {
      const unset = fromEnvironment('KEEL_TOKEN') ? ', and unset KEEL_TOKEN' : '';
      return new StartupError(`${error.message} To act as yourself, run \`keel login\`${unset}.`);
    }
    return error;
  }
}

/** A command that talks to a server. Give its `action` to `remotely`. */
export function remoteCommand(usage: string, description: string, { perProject = true } = {}): Command {
  const [name, ...parameters] = usage.split(' ');
  const command = new Command(name).description(description);
  for (const parameter of parameters) command.argument(parameter);
  const options = [
    ...(perProject ? [new Option('-p, --project <id or name>', 'the project to act on')] : []),
    new Option('--url <url>', "the server's address"),
    new Option('--json', 'print JSON'),
  ];
  for (const option of options) command.addOption(option.helpGroup('Server and output:'));
  return command;
}

/** `keel events tail | head` is not a failure. */
export function endWhenUnread(): void {
  process.stdout.on('error', (error) => process.exit(errorCode(error) === 'EPIPE' ? 0 : 1));
}

/** An action that is handed its `Session`, and then commander's usual arguments and options. */
export function remotely<Given extends unknown[]>(act: (session: Session, ...given: Given) => Promise<void>) {
  return async function (this: Command, ...given: Given): Promise<void> {
    endWhenUnread();
    const session = new Session(this.opts());
    try {
      await act(session, ...given);
    } catch (error) {
      throw session.explain(error);
    }
  };
}

/** A command that only holds others. */
export function commandGroup(name: string, description: string, commands: Command[]): Command {
  const group = new Command(name).description(description).helpCommand(false);
  for (const command of commands) group.addCommand(command);
  return group;
}
