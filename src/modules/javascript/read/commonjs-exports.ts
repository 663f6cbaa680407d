import type { Node } from 'oxc-parser';
import { uniqueBy } from '../../../support/collections.ts';
import { realised } from '../../../syntax/javascript/oxc.ts';
import { type ModuleFacts, pointOf } from '../../facts.ts';
import type { Script } from './script.ts';

/** Reads `exports.a = …` and `module.exports = { a }` at the top of a file. There may be more that it cannot see. */
export function readCommonJsExports(
  { text, lines, program }: Script,
  readHere: ReadonlySet<string>,
  facts: ModuleFacts,
): void {
  // The compiler's output is not where an export gets removed.
  if (text.includes('__esModule')) return;
  const isExports = (node: Node): boolean => /^(?:module\.)?exports$/.test(text.slice(node.start, node.end));
  const keys: Node[] = [];
  for (const statement of program.body.map(realised)) {
    if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'AssignmentExpression') continue;
    const { left, right } = statement.expression;
    if (isExports(left)) {
      // Properties of an exported function or instance are not exports of their own.
      if (right.type !== 'ObjectExpression') return;
      for (const each of right.properties) if (each.type === 'Property' && !each.computed) keys.push(each.key);
    } else if (left.type === 'MemberExpression' && !left.computed && isExports(left.object)) keys.push(left.property);
  }
  const named = keys.flatMap((key) => (key.type === 'Identifier' && !readHere.has(key.name) ? [key] : []));
  for (const { name, start } of uniqueBy(named, (key) => key.name))
    facts.exports.push({ name, at: pointOf(lines, start) });
}
