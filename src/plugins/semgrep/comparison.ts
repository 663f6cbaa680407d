import type { KeyPath } from '../../model/errors.ts';
import type { Expression } from '../../model/formula.ts';
import { literalOf } from '../../syntax/literals.ts';
import type { Node } from '../../syntax/node.ts';
import { PYTHON } from '../../syntax/python/language.ts';
import { parseTree } from '../../syntax/tree-sitter.ts';
import { invalid, regexAt, unsupported } from './refuse.ts';

const OPERATORS = /^(?:[-+*/%&|^~<>]|\*\*|\/\/|[=!<>]=|<<|>>|and|or|not|in|not in)$/;
const FUNCTIONS = new Map([
  ['int', 1],
  ['str', 1],
  ['lower', 1],
  ['upper', 1],
  ['re.match', 2],
]);

/** Reads the Python expression of a `metavariable-comparison` as data. It is never run as code. */
export function readComparison(written: string, at: KeyPath): Expression {
  const { root, errors } = parseTree('python', `(${written.replace(/\$(?:\.\.\.)?(?=[A-Z0-9_])/g, 'µ')}\n)`);
  const [top] = root.items;
  if (errors().length > 0 || !top) invalid(at, 'The comparison is not a Python expression. Correct it.');
  const operation = (operator: string, operands: Expression[]): Expression => ({ is: 'operation', operator, operands });
  const read = (node: Node): Expression => {
    const { kind, items, text } = node;
    const literal = literalOf(node, PYTHON);
    if (literal?.type === 'word' && kind !== 'none') return { is: 'value', value: kind === 'true' };
    if (literal && kind !== 'none')
      return { is: 'value', value: kind === 'string' ? (literal.text ?? '') : Number(literal.text) };
    if (kind === 'identifier' && text[0] === 'µ') return { is: 'variable', name: text.slice(1) };
    if (/^(?:parenthesized_expression|expression_statement)$/.test(kind) && items[0]) return read(items[0]);
    if (kind === 'list' || kind === 'tuple') return operation('list', items.map(read));
    const operators = node.children.filter((child) => !child.isNamed).map((child) => child.kind);
    if (kind.endsWith('_operator') && operators.every((each) => OPERATORS.test(each))) {
      const operands = items.map(read);
      // `a < b < c` is two comparisons.
      const each = operators.map((operator, index) => operation(operator, operands.slice(index, index + 2)));
      return each.reduce((all, next) => operation('and', [all, next]));
    }
    const [name = text, given = []] = kind === 'call' ? [items[0]?.text, items[1]?.items] : [];
    if (FUNCTIONS.get(name) !== given.length) unsupported(at, `\`${name.replaceAll('µ', '$')}\` in a comparison`);
    const operands = given.map(read);
    if (name !== 're.match') return operation(name, operands);
    const [regex, subject] = operands as [Expression, Expression];
    if (regex.is !== 'value') unsupported(at, 'a computed regular expression in a comparison');
    return operation(name, [{ is: 'value', value: regexAt(regex.value, at) }, subject]);
  };
  return read(top);
}
