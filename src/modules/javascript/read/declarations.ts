import type { Node, StaticExportEntry } from 'oxc-parser';
import { realised } from '../../../syntax/javascript/oxc.ts';
import type { Script } from './script.ts';

/** What the statements at the top of a script declare. */
export interface Declarations {
  types: Set<string>;
  values: Set<string>;
  /** The names in `declare module 'name'`. Absent unless it declares a module or adds to the global scope. */
  modules?: string[];
  /** It has `export =`. */
  assignsExport: boolean;
  /** It assigns to a member of `this`, which in CommonJS is `exports`. */
  assignsToThis: boolean;
}

const NOTABLE = /^(?:declare|module|global|this|export\s*(?:[=/]|declare|$))/;

/** `withNested` also takes what namespaces declare. */
export function declarationsOf({ program, text, record, isExhaustive }: Script, withNested: boolean): Declarations {
  const found: Declarations = { types: new Set(), values: new Set(), assignsExport: false, assignsToThis: false };
  // Outside a declaration file, names matter only where a list exports them.
  const isListed = ({ localName, start }: StaticExportEntry): boolean => localName.start === start;
  const needsNames =
    isExhaustive ||
    withNested ||
    (/\b(?:type|interface)\s/.test(text) && record.staticExports.some(({ entries }) => entries.some(isListed)));
  const isWanted = ({ start }: Node): boolean => needsNames || NOTABLE.test(text.slice(start, start + 40));
  const pending: Node[] = program.body.filter(isWanted).map(realised);
  for (const node of pending) {
    if ('declaration' in node && node.declaration) pending.push(node.declaration);
    else if (node.type === 'VariableDeclaration') pending.push(...node.declarations);
    else if (node.type === 'TSExportAssignment') found.assignsExport = true;
    else if (node.type === 'ExpressionStatement' && node.expression.type === 'AssignmentExpression') {
      const { left } = node.expression;
      found.assignsToThis ||= left.type === 'MemberExpression' && left.object.type === 'ThisExpression';
    } else if ('id' in node && node.id) {
      const isType = node.type === 'TSInterfaceDeclaration' || node.type === 'TSTypeAliasDeclaration';
      if (node.id.type === 'Identifier') found[isType ? 'types' : 'values'].add(node.id.name);
      if (node.type !== 'TSModuleDeclaration') continue;
      if (node.id.type === 'Literal') found.modules = [...(found.modules ?? []), node.id.value];
      else if (node.kind === 'global') found.modules ??= [];
      if (withNested) for (const inner of node.body?.body ?? []) pending.push(realised(inner));
    }
  }
  return found;
}
