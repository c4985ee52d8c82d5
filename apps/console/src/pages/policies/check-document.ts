import { findNodeAtLocation, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { core } from 'zod';
import { policyDocumentSchema } from '#policy';
import type { Schemas } from '#sdk';

export interface Mistake {
  message: string;
  from: number;
  to: number;
}

export type Checked =
  { document: Schemas['PolicyDocument']; mistake?: undefined } | { document?: undefined; mistake: Mistake };

/** The value at `path`, or the nearest one around it if that is missing. */
function nearest(root: Node, path: (string | number)[]): Node {
  return findNodeAtLocation(root, path) ?? nearest(root, path.slice(0, -1));
}

/** Reads a policy with the server's own schema, and says where in the text it goes wrong. */
export function checkDocument(text: string): Checked {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { disallowComments: true });
  const [error] = errors;
  if (error || !root) {
    const { offset = 0, length = 0 } = error ?? {};
    const cause = error
      ? printParseErrorCode(error.error)
          .replaceAll(/\B[A-Z]/g, ' $&')
          .toLowerCase()
      : 'it is empty';
    const line = text.slice(0, offset).split('\n').length;
    return {
      mistake: { message: `Line ${line} is not valid JSON: ${cause}.`, from: offset, to: offset + length },
    };
  }
  const document = JSON.parse(text) as Schemas['PolicyDocument'];
  const [issue] = policyDocumentSchema.safeParse(document).error?.issues ?? [];
  if (!issue) return { document };
  const { offset, length } = nearest(root, issue.path as (string | number)[]);
  return {
    mistake: {
      message: `${core.toDotPath(issue.path) || 'The policy'}: ${issue.message}`,
      from: offset,
      to: offset + length,
    },
  };
}
