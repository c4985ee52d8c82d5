// Fits a request to the model that is to answer it, by what the catalogue says of that model.
import type { ModelFacts } from '../../../budgets/prices.js';
import type { ProviderCodec, Target } from '../codec.js';
import { asText } from '../content.js';
import { describedSchema, partsOf } from '../conversation.js';
import { writeExact } from '../exact-json.js';
import type { OutputSchema, Prompt, Settings, Tool, Turn } from '../neutral.js';
import { Untranslatable } from '../untranslatable.js';
import { fitCacheMarks, removeCacheMarks } from './cache-marks.js';
import { CallIds, fitCallIds } from './call-ids.js';
import { ClaudeSchemas, objectSchema, openAiEnforces, standardSchema } from './schemas.js';
import { TUNING, retuned } from './settings.js';
import { NO_THINKING, canStopThinking, fitThinking, thinks } from './thinking.js';
import { ToolNames, distinct } from './tool-names.js';
import { fitTurns } from './turns.js';
import type { WayBack } from './way-back.js';

export type Changed = keyof Settings | 'strict';

export interface Fitted extends WayBack {
  prompt: Prompt;
  /** What the provider is not asked for as the caller asked. */
  changed: Set<Changed>;
}

const LONGEST_CACHE_KEY = 64;
const JSON_ONLY = 'Answer with nothing but one JSON';
const systemSays = (text: string): Turn => ({ role: 'system', parts: [asText(text)] });

/** Whether the model refuses this request in chat, though it takes it in Responses. */
export function chatRefuses(
  { tools, thinking }: Pick<Prompt, 'thinking'> & { tools: unknown[] },
  facts: ModelFacts,
) {
  if (tools.length === 0 || facts.takes.chat_tools_while_thinking !== false) return false;
  return thinks(thinking && fitThinking(thinking, facts).thinking, facts);
}

class Fitter implements Fitted {
  readonly changed = new Set<Changed>();
  readonly names: ToolNames;
  oneCall = false;
  unfence = false;
  private readonly facts: ModelFacts;
  private readonly lacks: readonly (keyof Settings)[];
  private readonly claudeSchemas = new ClaudeSchemas();

  constructor(
    readonly prompt: Prompt,
    private readonly codec: ProviderCodec,
    private readonly target: Target,
  ) {
    this.facts = target.facts;
    this.lacks = codec.lacks(target.facts);
    this.names = new ToolNames(prompt.tools);
  }

  fit(): void {
    const { prompt, codec, facts } = this;
    this.checkStops();
    this.fitFormat();
    prompt.tools = distinct(prompt.tools).map((tool) => this.fitTool(tool));
    this.fitToolChoice();
    prompt.turns = fitTurns(prompt.turns, codec, this.target);
    for (const part of partsOf(prompt.turns))
      if (part.type === 'tool_call') part.name = this.names.sent(part);
    fitCallIds(prompt.turns, new CallIds(codec.callIds, facts));
    this.fitThinking();
    this.fitTuning();
    (codec.marksCache(facts) ? fitCacheMarks : removeCacheMarks)(prompt);
    if (this.lacks.includes('cacheKey') || (prompt.cacheKey?.length ?? 0) > LONGEST_CACHE_KEY)
      prompt.cacheKey = undefined;
  }

  private leaveOut(setting: keyof Settings): void {
    if (this.prompt[setting] !== undefined) this.changed.add(setting);
    this.prompt[setting] = undefined;
  }

  /** Without its stop sequences, an answer would say more than was asked for. */
  private checkStops(): void {
    const { stop } = this.prompt;
    if (!stop) return;
    if (this.lacks.includes('stop')) throw new Untranslatable({ setting: 'stop' });
    if (this.facts.takes.stop === false)
      throw new Untranslatable({ setting: 'stop' }, `a stop sequence for ${this.target.model}`);
    if (this.codec.schemas === 'claude' && stop.some((each) => !each.trim()))
      throw new Untranslatable({ setting: 'stop' }, 'a stop sequence that is only whitespace');
  }

  /** A format that the model cannot be held to is asked for in words, at the end of the system prompt. */
  private fitFormat(): void {
    const { prompt, facts } = this;
    const { outputSchema: given, jsonMode } = prompt;
    if (!given && !jsonMode) return;
    const wanted = given && { ...given, schema: standardSchema(given.schema) };
    const isPossible = facts.takes.json_with_tools !== false || prompt.tools.length === 0;
    const enforced = wanted && isPossible ? this.enforcedOutput(wanted) : undefined;
    if (enforced) return void (prompt.outputSchema = enforced);
    this.leaveOut('outputSchema');
    if (!isPossible || this.lacks.includes('jsonMode')) this.leaveOut('jsonMode');
    this.unfence = !prompt.jsonMode;
    // OpenAI's JSON mode needs to be asked for in words too.
    const isAsked = partsOf(prompt.turns).some((part) => part.type === 'text' && /json/i.test(part.text));
    if (prompt.jsonMode && (isAsked || this.codec.schemas !== 'openai')) return;
    const what = wanted
      ? `value that matches this JSON Schema:\n${writeExact(describedSchema(wanted))}`
      : 'object.';
    const end = prompt.turns.findIndex(({ role }) => role !== 'system');
    prompt.turns.splice(end === -1 ? Infinity : end, 0, systemSays(`${JSON_ONLY} ${what}`));
  }

  private enforcedOutput(wanted: OutputSchema): OutputSchema | undefined {
    if (this.facts.takes.output_schema === false) return undefined;
    if (!this.codec.schemas) return wanted;
    if (this.codec.schemas === 'claude') {
      const schema = this.claudeSchemas.enforceable(wanted.schema);
      return schema && { ...wanted, schema };
    }
    if (wanted.schema.type !== 'object') return undefined;
    const strict = wanted.strict && openAiEnforces(wanted.schema);
    if (strict !== wanted.strict) this.changed.add('strict');
    return { ...wanted, strict, name: wanted.name?.replace(/[^\w-]/g, '_').slice(0, 64) || undefined };
  }

  private fitTool({ namespace, kind, ...tool }: Tool): Tool {
    const { schemas } = this.codec;
    const standard = standardSchema(tool.parameters);
    const parameters = schemas ? objectSchema(standard) : standard;
    const fitted = { ...tool, name: this.names.sent({ ...tool, namespace }), parameters };
    if (!tool.strict || !schemas) return fitted;
    if (schemas === 'openai' && openAiEnforces(parameters)) return fitted;
    const canEnforce = schemas === 'claude' && this.facts.takes.output_schema !== false;
    const enforced = canEnforce && this.claudeSchemas.enforceable(parameters);
    if (enforced) return { ...fitted, parameters: enforced };
    this.changed.add('strict');
    return { ...fitted, strict: false };
  }

  private fitToolChoice(): void {
    const { prompt } = this;
    const { toolChoice: choice, tools } = prompt;
    // With no tools these ask for nothing, and providers refuse them.
    if (tools.length === 0) {
      prompt.oneCallAtATime = prompt.toolChoice = undefined;
      if (choice && choice !== 'auto' && choice !== 'none')
        throw new Untranslatable(
          { setting: 'toolChoice' },
          'requiring a call with no tool that can be carried',
        );
    }
    if (prompt.oneCallAtATime && this.lacks.includes('oneCallAtATime')) {
      this.oneCall = true;
      prompt.oneCallAtATime = undefined;
    }
    if (!choice || choice === 'auto' || choice === 'none') return;
    const name = choice === 'required' ? undefined : this.names.sent(choice);
    if (name !== undefined && !tools.some((tool) => tool.name === name))
      throw new Untranslatable(
        { setting: 'toolChoice' },
        'requiring a tool that is not offered, or is left out,',
      );
    if (name !== undefined) prompt.toolChoice = { name };
    if (this.facts.forcedToolChoice !== false) return;
    this.leaveOut('toolChoice');
    prompt.turns.push(
      systemSays(`Your next reply must call ${name ? `the tool ${name}` : 'one of the tools'}.`),
    );
  }

  private fitThinking(): void {
    const { prompt, codec, facts } = this;
    const mustStop = codec.issuer === 'openai-chat' && chatRefuses(prompt, facts) && canStopThinking(facts);
    if (prompt.thinking) {
      const { thinking, same } = this.lacks.includes('thinking')
        ? { thinking: undefined, same: !thinks(prompt.thinking, facts) }
        : fitThinking(prompt.thinking, facts);
      prompt.thinking = thinking;
      if (!same) this.changed.add('thinking');
    }
    if (mustStop || (thinks(prompt.thinking, facts) && codec.canThink?.(prompt, facts) === false)) {
      prompt.thinking = NO_THINKING;
      this.changed.add('thinking');
    }
  }

  private fitTuning(): void {
    const { prompt, facts } = this;
    for (const setting of TUNING) if (this.lacks.includes(setting)) this.leaveOut(setting);
    const changes = retuned(prompt, facts, thinks(prompt.thinking, facts), this.codec.leastCap);
    Object.assign(prompt, changes);
    for (const setting of TUNING) if (setting in changes) this.changed.add(setting);
  }
}

/** Changes `prompt`, which is then the fitted one. Throws `Untranslatable` rather than change its meaning. */
export function fitPrompt(prompt: Prompt, codec: ProviderCodec, target: Target): Fitted {
  const fitter = new Fitter(prompt, codec, target);
  fitter.fit();
  return fitter;
}
