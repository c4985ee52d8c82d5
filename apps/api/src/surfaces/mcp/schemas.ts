import { z } from 'zod';
import { isJsonObject, type JsonObject } from '#evidence';
import { freeForm } from '../../platform/http/validation.js';

/** It is passed on as it came, and not copied. */
export const anObject = z.custom<JsonObject>(isJsonObject, { error: 'expected an object' });

const jsonrpc = z.literal('2.0');
const id = z.union([z.string(), z.number()]);
const error = z.object({ code: z.int(), message: z.string(), data: z.unknown().optional() });

export const rpcMessage = z
  .object({
    jsonrpc,
    id: id.optional(),
    method: z.string().optional(),
    params: freeForm.optional(),
    result: freeForm.optional(),
    error: error.optional(),
  })
  .meta({ id: 'McpMessage', description: 'One JSON-RPC message of the Model Context Protocol.' });

export const rpcFailure = z.object({ jsonrpc, id: id.nullable(), error }).meta({ id: 'McpFailure' });
