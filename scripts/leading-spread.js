// Node 20 gives every object made by `{ ...a, b }` a hidden class of its own. Such a literal costs about ten
// times as much as `{ b, ...a }`, and whatever reads the object afterwards misses its inline caches.
// Only a spread in first place does this, so the build puts a member that changes nothing before it:
// `{ __proto__: Object.prototype, ...a, b }`. That keeps the source idiomatic. Delete this with Node 20.
import ts from 'typescript';

const startsWithSpread = (node) =>
  ts.isObjectLiteralExpression(node) &&
  node.properties.length > 1 &&
  ts.isSpreadAssignment(node.properties[0]);

/** A TypeScript transformer. */
export function shareHiddenClasses(context) {
  const { factory } = context;
  const visit = (original) => {
    const node = ts.visitEachChild(original, visit, context);
    if (!startsWithSpread(node)) return node;
    const prototype = factory.createPropertyAccessExpression(factory.createIdentifier('Object'), 'prototype');
    return factory.updateObjectLiteralExpression(node, [
      factory.createPropertyAssignment('__proto__', prototype),
      ...node.properties,
    ]);
  };
  return visit;
}
