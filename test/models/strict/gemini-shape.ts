import { z } from 'zod';
import { anyObject, between, closed, unchecked, words } from './rule.js';

// Google reads a field's name in either case, an enum in either case, and a lone value as a list of one.
const camel = (value) =>
  value?.constructor === Object
    ? Object.fromEntries(
        Object.entries(value).map(([name, each]) => [
          name.replace(/_(.)/g, (_, letter) => letter.toUpperCase()),
          each,
        ]),
      )
    : value;
const message = (required, optional = {}) => z.preprocess(camel, closed(required, optional));
const list = (each) => z.preprocess((value) => [value].flat(), z.array(each));
const named = (names) =>
  z
    .string()
    .toLowerCase()
    .pipe(z.enum(words(names)));

/** The subset of OpenAPI that `parameters` and `responseSchema` take. */
const schema = z.lazy(() =>
  message(
    {},
    {
      type: named('type_unspecified string number integer boolean array object null'),
      anyOf: z.array(schema),
      items: schema,
      properties: z.record(z.string(), schema),
      enum: z.array(z.string()),
      required: z.array(z.string()),
      ...unchecked(`default description example format maxItems maxLength maxProperties maximum minItems minLength
      minProperties minimum nullable pattern propertyOrdering title`),
    },
  ),
);

const part = message(
  {},
  {
    text: z.string(),
    thought: z.boolean(),
    thoughtSignature: z.string().regex(/^[\w+/-]*=*$/),
    inlineData: message(
      { mimeType: z.string(), data: z.string().regex(/^[\w+/-]+=*$/) },
      unchecked('displayName'),
    ),
    fileData: message({ fileUri: z.string() }, unchecked('mimeType displayName')),
    functionCall: message({ name: z.string().min(1) }, { id: z.string(), args: anyObject }),
    functionResponse: message(
      { name: z.string().min(1), response: anyObject },
      { id: z.string(), parts: z.array(anyObject), ...unchecked('scheduling willContinue') },
    ),
    ...unchecked(`mediaResolution toolCall toolResponse audioTranscription codeExecutionResult executableCode videoMetadata
    partMetadata mediaProcessing speechMetadata`),
  },
);

const parts = list(part).refine((each) => each.length > 0, 'parts must not be empty');

const declaration = message(
  { name: z.string() },
  {
    description: z.string(),
    parameters: schema,
    parametersJsonSchema: anyObject,
    response: schema,
    ...unchecked('behavior responseJsonSchema'),
  },
);

export const request = message(
  {
    contents: list(message({ parts }, { role: z.enum(['user', 'model']) })).refine(
      (each) => each.length > 0,
      'contents must not be empty',
    ),
  },
  {
    systemInstruction: message({ parts }, { role: z.string() }),
    tools: list(
      message(
        {},
        {
          functionDeclarations: list(declaration),
          ...unchecked(
            'googleSearch googleSearchRetrieval googleMaps codeExecution computerUse urlContext fileSearch mcpServers',
          ),
        },
      ),
    ),
    toolConfig: message(
      {},
      {
        functionCallingConfig: message(
          {},
          { mode: named('mode_unspecified auto any none validated'), allowedFunctionNames: list(z.string()) },
        ),
        ...unchecked('retrievalConfig includeServerSideToolInvocations'),
      },
    ),
    generationConfig: message(
      {},
      {
        candidateCount: z.int().min(1).max(8),
        maxOutputTokens: z.int().min(1),
        temperature: between(0, 2),
        topP: between(0, 1),
        topK: z.number().min(0),
        seed: z.int32(),
        // Unconfirmed: the SDK gives no limit.
        stopSequences: z.array(z.string()).max(5),
        responseMimeType: z.string(),
        responseSchema: schema,
        thinkingConfig: message(
          {},
          {
            includeThoughts: z.boolean(),
            thinkingBudget: z.int(),
            thinkingLevel: named('minimal low medium high xhigh'),
          },
        ),
        ...unchecked(`responseJsonSchema frequencyPenalty presencePenalty logprobs responseLogprobs mediaResolution
        responseFormat responseModalities speechConfig imageConfig audioTranscriptionConfig enableEnhancedCivicAnswers
        translationConfig`),
      },
    ),
    ...unchecked('model safetySettings cachedContent serviceTier store continuationToken labels'),
  },
);
