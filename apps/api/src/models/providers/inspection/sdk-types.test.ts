// When an upgrade of an SDK fails this test, add what it names to the protocol's table.
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { MESSAGES_REQUEST } from '../anthropic/request.js';
import { EMBED_REQUEST, GENERATE_REQUEST } from '../gemini/request.js';
import { CHAT_REQUEST } from '../openai/chat-request.js';
import { COMPLETIONS_REQUEST } from '../openai/completions.js';
import { MODERATIONS_REQUEST } from '../openai/moderations.js';
import { RESPONSES_REQUEST } from '../openai/responses-request.js';
import { PLAIN, byType, list, object } from './shapes.js';

const generationConfig = GENERATE_REQUEST.members.get('generationConfig');

/** Each type, in TypeScript, less what its client keeps to itself or sends as a header. */
const REQUESTS = [
  ['OpenAI chat', 'OpenAI.ChatCompletionCreateParams', CHAT_REQUEST],
  ['Responses', 'OpenAI.Responses.ResponseCreateParams', RESPONSES_REQUEST],
  ['beta Responses', "Omit<OpenAI.Beta.Responses.ResponseCreateParams, 'betas'>", RESPONSES_REQUEST],
  ['Responses, counted', 'OpenAI.Responses.InputTokenCountParams', RESPONSES_REQUEST],
  ['Responses, compacted', 'OpenAI.Responses.ResponseCompactParams', RESPONSES_REQUEST],
  ['legacy completions', 'OpenAI.CompletionCreateParams', COMPLETIONS_REQUEST],
  ['moderations', 'OpenAI.ModerationCreateParams', MODERATIONS_REQUEST],
  ['Responses, sent back', '{ input: OpenAI.Responses.ResponseOutputItem[] }', RESPONSES_REQUEST],
  ['Messages', 'Omit<Anthropic.MessageCreateParams, Headers>', MESSAGES_REQUEST],
  ['beta Messages', 'Omit<Anthropic.Beta.MessageCreateParams, Headers>', MESSAGES_REQUEST],
  ['beta Messages, in the older SDK', 'Omit<Anthropic0.Beta.MessageCreateParams, Headers>', MESSAGES_REQUEST],
  ['beta Messages, sent back', '{ system: Anthropic.Beta.BetaContentBlock[] }', MESSAGES_REQUEST],
  [
    'Gemini',
    '{ contents: Google.Content[]; tools: Google.Tool[]; generationConfig: Google.GenerationConfig }',
    GENERATE_REQUEST,
  ],
  // The client sorts these between the request and its generationConfig, and converts the two left out.
  [
    "Gemini's config",
    "Omit<Google.GenerateContentConfig, Client | 'systemInstruction' | 'tools'>",
    { members: new Map([...GENERATE_REQUEST.members, ...generationConfig.members]) },
  ],
  ["Gemini's embeddings", 'Omit<Google.EmbedContentConfig, Client>', EMBED_REQUEST],
];

const INVENTED = `{
  name: string;
  size: number;
  parts: ({ type: 'text'; text: string | { id: string } } | { type: 'hologram' } | { type?: 'note'; extra: unknown })[];
}`;

const SOURCE = `
  import type OpenAI from 'openai';
  import type Anthropic from '@anthropic-ai/sdk';
  import type Anthropic0 from 'anthropic-sdk-0';
  import type * as Google from '@google/genai';
  type Headers = 'betas' | 'user_profile_id' | 'workspace_id';
  type Client = 'httpOptions' | 'abortSignal' | 'automaticFunctionCalling' | 'automaticContinuation';
  ${[...REQUESTS.map(([, type]) => type), INVENTED].map((type, index) => `export type T${index} = ${type};`).join('\n')}
`;

function compile() {
  const path = join(import.meta.dirname, 'requests.ts');
  const options = { strict: true, module: ts.ModuleKind.NodeNext, types: [], lib: ['lib.es2022.d.ts'] };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => (name === path ? SOURCE : readFile(name));
  const program = ts.createProgram([path], options, host);
  const file = program.getSourceFile(path);
  const problems = program.getSemanticDiagnostics(file);
  if (problems.length > 0) throw new Error(ts.formatDiagnostics(problems, host));
  const checker = program.getTypeChecker();
  const types = checker.getExportsOfModule(checker.getSymbolAtLocation(file));
  return { checker, types: types.map((symbol) => checker.getDeclaredTypeOfSymbol(symbol)) };
}

const { checker, types } = compile();

const alternatives = (type) => (type.isUnion() ? type.types : [type]);
const isScalar = (type) =>
  type.isIntersection()
    ? type.types.some(isScalar)
    : Boolean(type.flags & (ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike | ts.TypeFlags.BooleanLike));
const isNothing = (type) => Boolean(type.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined));

/** The values that an object's `type` can have, with undefined if it can be left out. */
function tagsOf(type) {
  const tag = checker.getPropertyOfType(type, 'type');
  if (!tag) return [undefined];
  return alternatives(checker.getTypeOfSymbol(tag)).map((each) =>
    isNothing(each) ? undefined : (each.value ?? checker.typeToString(each)),
  );
}

/** Every member, variant and form that a type allows and that a table does not classify. */
function unclassified(root, table) {
  const missing = new Set();
  const visited = new Map();

  function visitObject(type, shape, path) {
    const properties = checker.getPropertiesOfType(type);
    if (shape.variants)
      for (const tag of tagsOf(type)) {
        const variant = shape.variants.get(tag);
        if (variant) visit(type, variant, `${path}<${tag}>`);
        else missing.add(`${path}<${tag}>`);
      }
    else if (!shape.members || properties.length === 0)
      missing.add(`${path} as ${checker.typeToString(type)}`);
    else
      for (const property of properties) {
        const member = shape.members.get(property.name);
        if (member) visit(checker.getTypeOfSymbol(property), member, `${path}.${property.name}`);
        else missing.add(`${path}.${property.name}`);
      }
  }

  function visit(union, shape, path) {
    if (shape.free) return;
    if (!visited.has(shape)) visited.set(shape, new Set());
    for (const type of alternatives(union)) {
      if (isNothing(type)) continue;
      if (isScalar(type)) {
        if (!shape.scalar) missing.add(`${path} as a scalar`);
      } else if (checker.isArrayType(type)) {
        if (shape.items) visit(checker.getTypeArguments(type)[0], shape.items, `${path}[]`);
        else missing.add(`${path} as a list`);
      } else if (!visited.get(shape).has(type)) {
        visited.get(shape).add(type);
        visitObject(type, shape, path);
      }
    }
  }

  visit(root, table, '');
  return [...missing];
}

test.each(REQUESTS.map(([name, , table], index) => [name, types[index], table]))(
  'all that the official SDK can send is classified: %s',
  (_name, type, table) => {
    expect(unclassified(type, table)).toEqual([]);
  },
);

test('a new member, a new variant and a new form of a member are each named', () => {
  const table = object('name', {
    parts: list(byType({ text: object('text'), note: object('', { extra: PLAIN }) })),
  });

  expect(unclassified(types.at(-1), table).sort()).toEqual([
    '.parts[]<hologram>',
    '.parts[]<note>.extra as unknown',
    '.parts[]<text>.text as { id: string; }',
    '.parts[]<undefined>',
    '.size',
  ]);
});

test("a member taken out of a real table is missed in the real SDK's type", () => {
  const members = new Map(MESSAGES_REQUEST.members);
  members.delete('thread');
  const beta = types[REQUESTS.findIndex(([name]) => name === 'beta Messages')];

  expect(unclassified(beta, { members })).toEqual(['.thread']);
});
