import { groupBy } from '../../../support/collections.ts';
import type { Lines } from '../../../support/lines.ts';
import type { Node } from '../../../syntax/node.ts';
import { codeTokensOf } from '../../../syntax/tokens.ts';
import { offsetsOf } from '../../../syntax/words.ts';
import { type ImportFact, placeOf } from '../../facts.ts';
import { asksWhatIsThere, isForTypeChecker, isMainGuard } from './conditions.ts';
import { dottedName, type Survey, usesOf } from './survey.ts';

/** A variable that an import binds. */
export interface Binding {
  fact: ImportFact;
  /** Dotted after `import a.b`. */
  variable: string;
  /** The name that it has in the module; empty if it is the module. */
  member: string;
  isLocal: boolean;
}

type Surroundings = Pick<ImportFact, 'kind' | 'optional'> & { isLocal: boolean };

const IMPORT_FAILURES = ['ImportError', 'ModuleNotFoundError', 'Exception', 'BaseException'];

export function readImport(statement: Node, lines: Lines, bindings: Binding[]): ImportFact[] {
  const at = placeOf(lines, statement);
  const { isLocal, ...around } = surroundingsOf(statement, bindings);
  const items = statement.fields('name').map((node) => {
    const name = dottedName(node.field('name') ?? node);
    return { name, variable: node.field('alias')?.text ?? name };
  });
  if (statement.kind === 'import_statement') {
    return items.map(({ name, variable }) => {
      const fact: ImportFact = { from: name, at, ...around };
      bindings.push({ fact, variable, member: '', isLocal });
      return fact;
    });
  }
  const fact: ImportFact = { from: dottedName(statement.field('module_name')), at, ...around };
  if (items.length === 0) return [{ ...fact, star: true, whole: true }];
  fact.names = items.map(({ name }) => name);
  for (const { name, variable } of items) bindings.push({ fact, variable, member: name, isLocal });
  return [fact];
}

function surroundingsOf(statement: Node, bindings: readonly Binding[]): Surroundings {
  const isLazy = statement.previous?.previous?.text === 'lazy';
  const result: Surroundings = { isLocal: false, ...(isLazy && { kind: 'lazy' }) };
  for (let inner = statement; inner.parent; inner = inner.parent) {
    const outer = inner.parent;
    if (outer.kind === 'function_definition' || outer.kind === 'class_definition') result.isLocal = true;
    if (outer.kind === 'function_definition') result.kind ??= 'lazy';
    if (outer.items.some(catchesImportFailure)) result.optional = true;
    const condition = /^(?:if_statement|elif_clause)$/.test(outer.kind) ? outer.field('condition') : undefined;
    if (condition) noteCondition(condition, inner.kind === 'block', bindings, result);
  }
  return result;
}

function noteCondition(condition: Node, holds: boolean, bindings: readonly Binding[], result: Surroundings): void {
  const alias = bindings.find(({ member }) => member === 'TYPE_CHECKING')?.variable;
  if (isForTypeChecker(condition, holds, alias)) result.kind = 'type';
  if (holds && isMainGuard(condition)) result.kind ??= 'lazy';
  if (asksWhatIsThere(condition)) result.optional = true;
}

/** For the `except` of a `try`, and the head of a `with`, as in `with suppress(ImportError)`. */
function catchesImportFailure(clause: Node): boolean {
  if (clause.kind !== 'except_clause' && clause.kind !== 'with_clause') return false;
  const head = clause.items.filter(({ kind }) => kind !== 'block');
  return head.length === 0 || head.flatMap(codeTokensOf).some(({ text }) => IMPORT_FAILURES.includes(text));
}

/** Fills `members` with the attributes that the code reads from imported names, any of which may be a module. */
export function markAttributeUse(found: Survey, bindings: readonly Binding[]): void {
  for (const [name, sharing] of groupBy(bindings, ({ variable }) => variable.replace(/\..*/, ''))) {
    const chains = new Set([...chainsInCode(name, found), ...chainsInProse(name, found)]);
    for (const { fact, variable, member } of sharing) {
      // A name that the file never uses is there for the file's own importers.
      const own = (chains.size > 0 ? [...chains] : [variable]).filter((chain) =>
        `${chain}.`.startsWith(`${variable}.`),
      );
      const paths = own.map((chain) => `${member}${chain.slice(variable.length) || '.*'}`.replace(/^\./, ''));
      // A name with no member listed counts as handed on, so that needs no entry.
      if (paths.length > 0 && (member === '' || paths.some((path) => !path.endsWith('*'))))
        fact.members = [...(fact.members ?? []), ...paths];
    }
  }
}

function chainsInCode(name: string, found: Survey): string[] {
  return usesOf(found, name).flatMap((use) => {
    let chain = name;
    for (let node = use; node.parent && node.plays('object'); node = node.parent)
      chain += `.${node.parent.field('attribute')?.text}`;
    return use.plays('attribute') ? [] : chain;
  });
}

function chainsInProse(name: string, { prose }: Survey): string[] {
  return offsetsOf(name, prose).flatMap((start) =>
    /[\w.]/.test(prose[start - 1] ?? '') ? [] : (/^[^.]+?\b(?:\.\w+){0,8}/.exec(prose.slice(start, start + 500)) ?? []),
  );
}
