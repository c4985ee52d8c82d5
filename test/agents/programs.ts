// For each agent: its default model, how to run it once with telemetry off, the tool call that reads a file, and
// how it calls one of Keel's MCP tools with nobody there to ask.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const installed = (path) => join(import.meta.dirname, 'node_modules', path);

export const CLAUDE_CODE = {
  name: 'Claude Code',
  program: 'claude',
  provider: 'anthropic',
  model: 'claude-opus-5-6',
  // The package's own launcher for an install that ran no scripts.
  command: (prompt) => [installed('@anthropic-ai/claude-code/cli-wrapper.cjs'), '-p', prompt],
  quiet: () => ({ DISABLE_TELEMETRY: '1', DISABLE_ERROR_REPORTING: '1', DISABLE_AUTOUPDATER: '1' }),
  read: (file_path) => ({ name: 'Read', input: { file_path } }),
  allowTools: ['--allowedTools', 'mcp__keel'],
  use: (tool, input) => ({ name: `mcp__keel__${tool}`, input }),
};

const CODEX = {
  name: 'Codex',
  program: 'codex',
  provider: 'openai',
  model: 'gpt-6.3-astra',
  command: (prompt) => [
    installed('@openai/codex/bin/codex.js'),
    ...[
      'exec',
      '--skip-git-repo-check',
      '-c',
      'analytics.enabled=false',
      '-c',
      'feedback.enabled=false',
      prompt,
    ],
  ],
  quiet: () => ({}),
  // It has a model that it knows write a script, in a custom tool. Other providers are offered that as a function.
  read(path, { text, body }) {
    const cmd = `cat '${path}'`;
    if (!text.includes('"name":"exec"')) return { name: 'exec_command', input: { cmd } };
    const input = `text(await tools.exec_command(${JSON.stringify({ cmd })}))`;
    return { name: 'exec', input: body.input ? input : { input } };
  },
  allowTools: ['-c', 'mcp_servers.keel.default_tools_approval_mode="approve"'],
  use: (tool, input) => ({
    name: 'exec',
    input: `text(await tools.mcp__keel__${tool}(${JSON.stringify(input)}))`,
  }),
};

const GEMINI_CLI = {
  name: 'Gemini CLI',
  program: 'gemini',
  provider: 'google',
  model: 'gemini-3.8-flash',
  command: (prompt) => [installed('@google/gemini-cli/bundle/gemini.js'), '--skip-trust', '-p', prompt],
  quiet(home) {
    const path = join(home, '.gemini/settings.json');
    const settings = JSON.parse(readFileSync(path, 'utf8'));
    const off = { privacy: { usageStatisticsEnabled: false }, telemetry: { enabled: false } };
    writeFileSync(path, JSON.stringify({ ...settings, ...off }));
    return {};
  },
  read: (file_path) => ({ name: 'read_file', input: { file_path } }),
  allowTools: ['--approval-mode', 'yolo'],
  use: (tool, input) => ({ name: `mcp_keel_${tool}`, input }),
};

export const AGENTS = [CLAUDE_CODE, CODEX, GEMINI_CLI];

/** Each provider's newest model, which is the one that refuses the most. */
export const MODELS = AGENTS.map(({ provider, model }) => ({ provider, model }));

export const askingFor = (agent, file, call) => ({ answer: 0, toolCall: agent.read(file, call) });

/** Gemini CLI first has a small model rate the task, and picks the main model by the score. */
export const rating = ({ text }) =>
  text.includes('complexity_score')
    ? { text: JSON.stringify({ complexity_reasoning: 'It needs one file.', complexity_score: 80 }) }
    : undefined;
