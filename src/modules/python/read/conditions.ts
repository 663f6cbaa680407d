import type { Node } from '../../../syntax/node.ts';
import { codeTokensOf } from '../../../syntax/tokens.ts';
import { contentOf, dottedName, withoutParentheses } from './survey.ts';

const TYPE_CHECKER_FLAG = /^(?:(?:\w+\.)?_*TYPE_CHECKING|MYPY|False)$/;
const ASKS_WHAT_IS_THERE = /exists|isfile|find_spec|version_info|\b_?ha(?:s|ve)_|available|cext|speedups|\bPY[23]\b/i;

/** Whether a condition is `__name__ == "__main__"`, or starts with that. */
export function isMainGuard(condition: Node): boolean {
  const test = withoutParentheses(condition);
  if (test.kind === 'boolean_operator') return isMainGuard(test.items[0] as Node);
  if (test.kind !== 'comparison_operator') return false;
  const tokens = codeTokensOf(test);
  return (
    tokens.some(({ text }) => text === '__name__') &&
    tokens.some((token) => contentOf(token) === '__main__') &&
    !tokens.some(({ kind }) => kind === '!=' || kind.startsWith('not'))
  );
}

/** Whether the branch in which the condition has this result runs for the type checker alone. */
export function isForTypeChecker(condition: Node, result: boolean, alias: string | undefined): boolean {
  const test = withoutParentheses(condition);
  if (test.kind === 'not_operator') return test.items.some((each) => isForTypeChecker(each, !result, alias));
  if (test.kind === 'boolean_operator') {
    const needsBoth = (test.field('operator')?.kind === 'and') === result;
    return test.items[needsBoth ? 'some' : 'every']((each) => isForTypeChecker(each, result, alias));
  }
  const name = dottedName(test);
  return result && (name === alias || TYPE_CHECKER_FLAG.test(name));
}

export function asksWhatIsThere(condition: Node): boolean {
  return codeTokensOf(condition).some(({ text }) => ASKS_WHAT_IS_THERE.test(text));
}
