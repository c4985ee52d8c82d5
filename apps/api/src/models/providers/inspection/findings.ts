import { z } from 'zod';
import type { JsonObject } from '#evidence';
import type { Bucket, Terms } from '../../../budgets/prices.js';
import { parseInput, shortText } from '../../../platform/http/validation.js';
import { toolNames } from '../payload-fields.js';
import type { Contents, FallbackModel, HostedTool, PayloadFacts, SubModel } from '../protocol.js';
import { Effort } from './pdf/effort.js';

/** What a protocol's table finds in a payload. */
export type Survey = Pick<
  PayloadFacts,
  | 'toolNames'
  | 'toolAliases'
  | 'terms'
  | 'fallbackModels'
  | 'subModels'
  | 'hostedTools'
  | 'mayIncur'
  | 'contents'
>;

const MOST_PATHS = 5;
const LONGEST_NAME = 64;

const modelList = z.array(shortText).max(64, { error: 'expected at most 64 other models' });

const larger = (a: number | null, b: number | null) => (a === null || b === null ? null : Math.max(a, b));

/** Gathers what is found on one walk of a payload. */
export class Findings {
  /** Where the walk is. It is put into words only for what is linked or unknown. */
  readonly path: (string | number)[] = [];
  /** Shared by all of the payload's PDFs. */
  readonly pdfEffort = new Effort();
  private readonly survey: Survey = {};
  private readonly tools = new Set<unknown>();
  private readonly hostedTools = new Map<string, HostedTool>();
  private readonly subModels = new Map<string, SubModel>();
  private quiet = false;

  constructor(readonly payload: JsonObject) {}

  get contents(): Contents {
    return (this.survey.contents ??= {
      images: 0,
      audioCharacters: 0,
      inlineCharacters: 0,
      documentCharacters: 0,
      pages: 0,
      extraTokens: 0,
      stored: [],
      linked: [],
      unknown: [],
    });
  }

  unknown(): void {
    if (!this.quiet) this.notePath(this.contents.unknown);
  }

  /** Reads the inside of something that is unknown as a whole, and so needs no more paths. */
  quietly(read: () => void): void {
    const { quiet } = this;
    this.quiet = true;
    read();
    this.quiet = quiet;
  }

  linked(): void {
    this.notePath(this.contents.linked);
  }

  stored(id: string): void {
    this.contents.stored.push(id);
  }

  incurs(bucket: Bucket): void {
    const buckets = (this.survey.mayIncur ??= []);
    if (!buckets.includes(bucket)) buckets.push(bucket);
  }

  term(name: keyof Terms, value: string): void {
    if (shortText.safeParse(value).success) (this.survey.terms ??= {})[name] = value;
    else this.unknown();
  }

  /** A tool for policy to judge. */
  tool(name: unknown): void {
    this.tools.add(name);
  }

  /** Another spelling of a tool's name. Only for the few names in a protocol's own table. */
  toolAlias(name: string): void {
    const aliases = (this.survey.toolAliases ??= []);
    if (!aliases.includes(name)) aliases.push(name);
  }

  /** Work that the provider does by itself. A tool that is offered twice gets the larger of its limits. */
  hosted(tool: HostedTool): void {
    const key = `${tool.fee} ${tool.name}`;
    const { uses, inputTokens } = this.hostedTools.get(key) ?? tool;
    this.hostedTools.set(key, {
      ...tool,
      uses: larger(uses, tool.uses),
      inputTokens: larger(inputTokens, tool.inputTokens),
    });
  }

  subModel(model: SubModel): void {
    this.subModels.set(JSON.stringify(model), model);
  }

  fallback(model: FallbackModel): void {
    (this.survey.fallbackModels ??= []).push(model);
  }

  /** Throws a 400 for names that a permit could not record. */
  result(): Survey {
    const { survey, tools, hostedTools, subModels } = this;
    survey.toolNames = toolNames([...tools]);
    if (hostedTools.size > 0) survey.hostedTools = [...hostedTools.values()];
    if (subModels.size > 0) survey.subModels = [...subModels.values()];
    if (survey.contents) survey.contents.stored = [...new Set(survey.contents.stored)];
    const models = [...(survey.subModels ?? []), ...(survey.fallbackModels ?? [])].map(({ model }) => model);
    if (models.length > 0) parseInput(modelList, models, ['models']);
    return survey;
  }

  private notePath(paths: string[]): void {
    if (paths.length >= MOST_PATHS) return;
    const steps = this.path.map((step) =>
      typeof step === 'number' ? `[${step}]` : `.${step.slice(0, LONGEST_NAME).toWellFormed()}`,
    );
    const path = steps.join('').slice(1);
    if (!paths.includes(path)) paths.push(path);
  }
}
