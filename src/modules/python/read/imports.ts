import type { SgNode } from '@ast-grep/napi';
import { ensure, groupBy } from '../../../support/collections.ts';
import { kindOf } from '../../../syntax/ast-grep.ts';
import { endOfMatch } from '../../../syntax/brace-outline.ts';
import { offsetsOf } from '../../../syntax/words.ts';
import type { ImportFact } from '../../facts.ts';
import type { Skeleton } from '../../tree-facts.ts';
import { fieldText, placeOfNode } from '../../tree-facts.ts';

/** A variable that an import binds. */
export interface Binding {
  fact: ImportFact;
  /** Dotted after `import a.b`. */
  variable: string;
  /** The name that it has in the module; empty if it is the module. */
  member: string;
  isLocal: boolean;
}

export const MAIN_GUARD: RegExp =
  /^\(?\s*(?:__name__\s*(?:==|in)\s*[([]?\s*['"]__main__['"]|['"]__main__['"]\s*==\s*__name__)/;
const CHAIN = /(?:\.\w+){0,8}/y;
const IMPORT_FAILURE = /\b(?:ImportError|ModuleNotFoundError|Exception|BaseException)\b/;

export function readImport(skeleton: Skeleton, statement: SgNode, bindings: Binding[]): ImportFact[] {
  const at = placeOfNode(skeleton, statement);
  // Asking for ancestors is slow, and a statement in the first column has none that matter.
  const { isLocal, ...around } = at[1] === 1 ? { isLocal: false } : surroundingsOf(statement, bindings);
  const items = statement.fieldChildren('name').map((node) => {
    const isAliased = kindOf(node) === 'aliased_import';
    const name = withoutSpace(isAliased ? fieldText(node, 'name') : node.text());
    return { name, variable: isAliased ? fieldText(node, 'alias') : name };
  });
  if (kindOf(statement) === 'import_statement') {
    return items.map(({ name, variable }) => {
      const fact: ImportFact = { from: name, at, ...around };
      bindings.push({ fact, variable, member: '', isLocal });
      return fact;
    });
  }
  const fact: ImportFact = { from: withoutSpace(fieldText(statement, 'module_name')), at, ...around };
  if (items.length === 0) return [{ ...fact, star: true, whole: true }];
  fact.names = items.map(({ name }) => name);
  for (const { name, variable } of items) bindings.push({ fact, variable, member: name, isLocal });
  return [fact];
}

function withoutSpace(name: string): string {
  return name.replace(/[\s\\]/g, '');
}

function surroundingsOf(
  statement: SgNode,
  bindings: readonly Binding[],
): Pick<ImportFact, 'kind' | 'optional'> & { isLocal: boolean } {
  const result: ReturnType<typeof surroundingsOf> = { isLocal: false };
  let inner = statement;
  for (const outer of statement.ancestors()) {
    const kind = kindOf(outer);
    if (kind === 'function_definition' || kind === 'class_definition') result.isLocal = true;
    if (kind === 'function_definition') result.kind ??= 'lazy';
    else if (kind === 'try_statement') {
      const handlers = outer.children().filter((child) => kindOf(child) === 'except_clause');
      if (handlers.some(catchesImportFailure)) result.optional = true;
    } else if (kind === 'with_statement') {
      if (
        IMPORT_FAILURE.test(
          outer
            .children()
            .find((child) => kindOf(child) === 'with_clause')
            ?.text() ?? '',
        )
      )
        result.optional = true;
    } else if (kind === 'if_statement' || kind === 'elif_clause') {
      const condition = fieldText(outer, 'condition');
      const holds = kindOf(inner) === 'block';
      if (isForTypeChecker(condition, holds, bindings)) result.kind = 'type';
      if (holds && MAIN_GUARD.test(condition)) result.kind ??= 'lazy';
      if (/exists|isfile|find_spec|version_info|\b_?ha(?:s|ve)_|available|cext|speedups|\bPY[23]\b/i.test(condition))
        result.optional = true;
    }
    inner = outer;
  }
  return result;
}

/** Whether the branch in which the condition `holds`, or else the other, never runs. */
function isForTypeChecker(condition: string, holds: boolean, bindings: readonly Binding[]): boolean {
  const alias = bindings.find(({ member }) => member === 'TYPE_CHECKING')?.variable;
  const isFlag = (text: string): boolean => text === alias || /^(?:(?:\w+\.)?_*TYPE_CHECKING|MYPY|False)$/.test(text);
  const termsOf = (operator: RegExp): string[] =>
    condition
      .replace(/[()]/g, ' ')
      .split(operator)
      .map((term) => term.trim());
  if (holds)
    return (
      !/\bor\b|\bnot\s*\(/.test(condition.replace(/(?<=\band\s*)\([^()]*\)/g, '')) && termsOf(/\band\b/).some(isFlag)
    );
  return termsOf(/\bor\b/).some((term) => isFlag(/^not\s+(.*)/.exec(term)?.[1] ?? ''));
}

function catchesImportFailure(handler: SgNode): boolean {
  const header = handler.text().split(':', 1)[0] ?? '';
  return header.trim() === 'except' || IMPORT_FAILURE.test(header);
}

/** Fills `members` with the attributes that the code reads from imported names, any of which may be a module. */
export function markAttributeUse(code: string, bindings: readonly Binding[]): void {
  const byVariable = groupBy(bindings, ({ variable }) => variable.replace(/\..*/, ''));
  const chains = new Map<string, Set<string>>();
  for (const name of byVariable.keys())
    for (const start of offsetsOf(name, code))
      if (!/[\w.]/.test(code[start - 1] ?? ''))
        ensure(chains, name, () => new Set()).add(code.slice(start, endOfMatch(CHAIN, code, start + name.length)));
  for (const [name, sharing] of byVariable) {
    for (const { fact, variable, member } of sharing) {
      // A name that the file never uses is there for the file's own importers.
      const own = [...(chains.get(name) ?? [variable])].filter((chain) => `${chain}.`.startsWith(`${variable}.`));
      const paths = own.map((chain) => `${member}${chain.slice(variable.length) || '.*'}`.replace(/^\./, ''));
      // A name with no member listed counts as handed on, so that needs no entry.
      if (paths.length > 0 && (member === '' || paths.some((path) => !path.endsWith('*'))))
        fact.members = [...(fact.members ?? []), ...paths];
    }
  }
}
