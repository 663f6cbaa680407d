import type { Expression } from '../../model/formula.ts';
import { userRegex } from '../../support/user-regex.ts';

/** Undefined where it has none, such as that of a variable whose value is not known. */
export type Value = string | number | boolean | Value[] | undefined;

interface Variables {
  valueOf(name: string): Value;
  textOf(name: string): string | undefined;
}

const ON_NUMBERS: Readonly<Record<string, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '//': (a, b) => Math.floor(a / b),
  '%': (a, b) => a - b * Math.floor(a / b),
  '**': (a, b) => a ** b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a * 2 ** b,
  '>>': (a, b) => Math.floor(a / 2 ** b),
};

export function compute(expression: Expression, variables: Variables): Value {
  if (expression.is !== 'operation')
    return expression.is === 'value' ? expression.value : variables.valueOf(expression.name);
  const { operator, operands } = expression;
  const values = operands.map((each) => compute(each, variables));
  const [a, b] = values;
  if (operator === 'list') return values;
  if (operator === 'or') return a === true || b === true || (a === undefined || b === undefined ? undefined : false);
  // The text of code that has no known value is still a text.
  const asText = (at: number): string | undefined => {
    const operand = operands[at];
    return values[at] === undefined && operand?.is === 'variable'
      ? variables.textOf(operand.name)
      : values[at]?.toString();
  };
  if (operator === 'str') return asText(0);
  if (operator === 're.match') return asText(1)?.search(userRegex(String(a))) === 0;
  if ((operator === '==' || operator === '!=') && operands.every(({ is }) => is === 'variable')) {
    return (asText(0) === asText(1)) === (operator === '==');
  }
  if (values.includes(undefined)) return undefined;
  return values.length === 1 ? unary(operator, a) : binary(operator, a, b);
}

function unary(operator: string, a: Value): Value {
  if (operator === 'not') return !a;
  if (operator === 'lower' || operator === 'upper')
    return operator === 'lower' ? String(a).toLowerCase() : String(a).toUpperCase();
  const number = operator === 'int' && a !== '' ? Math.trunc(Number(a)) : typeof a === 'number' ? a : Number.NaN;
  return Number.isNaN(number) ? undefined : operator === '-' ? -number : operator === '~' ? ~number : number;
}

function binary(operator: string, a: Value, b: Value): Value {
  if (operator === 'and') return a === true && b === true;
  if (operator === '==' || operator === '!=') return (JSON.stringify(a) === JSON.stringify(b)) === (operator === '==');
  if (operator.endsWith('in')) {
    const isIn = Array.isArray(b)
      ? b.includes(a)
      : typeof a === 'string' && typeof b === 'string'
        ? b.includes(a)
        : undefined;
    return isIn === undefined ? undefined : isIn === (operator === 'in');
  }
  if (typeof a === 'number' && typeof b === 'number' && operator in ON_NUMBERS) return ON_NUMBERS[operator]?.(a, b);
  if (typeof a !== typeof b || (typeof a !== 'number' && typeof a !== 'string')) return undefined;
  const other = b as typeof a;
  return { '<': a < other, '<=': a <= other, '>': a > other, '>=': a >= other, '+': `${a}${b}` }[operator];
}
