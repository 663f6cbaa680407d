import type { CallExpression, Node } from 'oxc-parser';
import { type ImportFact, type ModuleFacts, placeOf } from '../../facts.ts';
import { folderGlobs, globsOfCall, literalOf, patternOf } from './computed-paths.ts';
import type { Namespaces } from './namespace-use.ts';
import { markCallbackUse, markUse, propertyOf } from './object-use.ts';
import { type Script, walk } from './script.ts';

/** Imports that the module record leaves out, or gives without their surroundings. */
export const NEEDS_TREE =
  /(?<![\w$.])(?:require|import)\s*\(|\brequire\.context\b|\bimport\.meta\.glob|\bexport\s*(?:type\s*)?\{\s*\}\s*from/;
/** A `require` of the file's own making may resolve from anywhere. */
const OWN_REQUIRE =
  /\bfunction\s+require\b|\b(?:var|let|const)\s+require\s*=(?!\s*(?:\w+\.)?createRequire\(\s*(?:import\.meta\.url|__filename)\s*\))/;

interface Surroundings {
  lazy?: boolean;
  /** A failure is caught, or the file's existence was tested. */
  guarded?: boolean;
  /** `require` is a parameter, as in a bundle. */
  shadowed?: boolean;
  /** Within an `await`, or before `.then`: the node that takes the result. */
  receiver?: Node;
}

/** Reads `require()`, `import()`, their TypeScript forms and the glob imports of bundlers. */
export function readCalls(script: Script, facts: ModuleFacts, namespaces: Namespaces): void {
  if (!NEEDS_TREE.test(script.code)) return;
  let computes = false;
  const add = (node: Node, from: string, more: Partial<ImportFact>): ImportFact => {
    const fact: ImportFact = { from, at: placeOf(script.lines, node), ...more };
    facts.imports.push(fact);
    return fact;
  };
  const addGlob = (node: Node, glob: string): unknown => add(node, glob, { kind: 'lazy', glob: true, whole: true });
  const addCall = (node: Node, argument: Node | undefined, around: Surroundings, parent: Node): void => {
    const from = literalOf(argument);
    if (from === undefined) {
      computes = true;
      const glob = argument && patternOf(argument);
      if (glob) addGlob(node, glob);
      return;
    }
    const isRequire = node.type === 'CallExpression';
    const fact = add(node, from, around.lazy || !isRequire ? { kind: 'lazy' } : {});
    if (isRequire && around.shadowed) fact.kind = 'mention';
    const isExcused = /webpackIgnore|@vite-ignore/.test(script.text.slice(node.start, node.end));
    if (around.guarded || isExcused) fact.optional = true;
    const receiver = isRequire ? parent : takesPromise(parent) ? around.receiver : undefined;
    if (!isRequire && receiver && propertyOf(parent) === 'then') markCallbackUse(fact, receiver);
    else markUse(fact, receiver, namespaces);
  };

  const top: Surroundings = { shadowed: OWN_REQUIRE.test(script.code) };
  walk(script.program(), top, (node, outer, parent, field) => {
    const around = surroundingsOf(node, outer, parent, field, script);
    if (node.type === 'ImportExpression') addCall(node, node.source, around, parent);
    else if (isRequireCall(node)) addCall(node, node.arguments[0], around, parent);
    else if (node.type === 'CallExpression') for (const glob of globsOfCall(node, script.text)) addGlob(node, glob);
    else if (node.type === 'TSImportType') {
      const member = node.qualifier && /^[\w$]+/.exec(script.text.slice(node.qualifier.start, node.qualifier.end))?.[0];
      add(node, node.source.value, { kind: 'type', ...(member ? { members: [member] } : { whole: true }) });
    } else if (node.type === 'TSImportEqualsDeclaration' && node.moduleReference.type === 'TSExternalModuleReference') {
      const kind = node.importKind === 'type' ? ({ kind: 'type' } as const) : {};
      add(node, node.moduleReference.expression.value, { whole: true, ...kind });
    } else if (node.type === 'ExportNamedDeclaration' && node.source && node.specifiers.length === 0) {
      add(node, node.source.value, node.exportKind === 'type' ? { kind: 'type' } : {});
    }
    return takesPromise(node) ? { ...around, receiver: parent } : around;
  });
  if (computes)
    for (const glob of folderGlobs(script.code))
      facts.imports.push({ from: glob, at: [1, 1, 1, 1], kind: 'mention', glob: true, whole: true });
}

function takesPromise(node: Node): boolean {
  return node.type === 'AwaitExpression' || propertyOf(node) === 'then';
}

function isRequireCall(node: Node): node is CallExpression & { callee: { type: 'Identifier' } } {
  return (
    node.type === 'CallExpression' &&
    node.callee.type === 'Identifier' &&
    node.callee.name === 'require' &&
    node.arguments.length === 1
  );
}

function surroundingsOf(node: Node, outer: Surroundings, parent: Node, field: string, script: Script): Surroundings {
  let around = outer;
  if (!outer.guarded && isGuarded(node, parent, field, script)) around = { ...around, guarded: true };
  if (parent.type === 'PropertyDefinition' && !parent.static) around = { ...around, lazy: true };
  if (
    node.type !== 'FunctionDeclaration' &&
    node.type !== 'FunctionExpression' &&
    node.type !== 'ArrowFunctionExpression'
  )
    return around;
  const isCalledAtOnce =
    field === 'callee' || (field === 'object' && /^(?:call|apply)$/.test(propertyOf(parent) ?? ''));
  const shadows = node.params.some((param) => param.type === 'Identifier' && param.name === 'require');
  return { ...around, lazy: around.lazy || !isCalledAtOnce, shadowed: around.shadowed || shadows };
}

function isGuarded(node: Node, parent: Node, field: string, { text }: Script): boolean {
  if (parent.type === 'TryStatement') return field !== 'finalizer' && parent.handler !== null;
  if (parent.type === 'IfStatement' || parent.type === 'ConditionalExpression') {
    return /exist/i.test(text.slice(parent.test.start, parent.test.end));
  }
  if (parent.type === 'LogicalExpression')
    return field === 'right' && /exist/i.test(text.slice(Math.max(parent.start, node.start - 200), node.start));
  // Tests load missing modules on purpose: `expect(import('./x')).rejects`, `assert.throws(() => require('./x'))`.
  if (field === 'object') return /^(?:catch|rejects|toThrow\w*)$/.test(propertyOf(parent) ?? '');
  return (
    field === 'arguments' &&
    parent.type === 'CallExpression' &&
    /^(?:throws|rejects)/.test(propertyOf(parent.callee) ?? '')
  );
}
