import type { CallExpression, Node } from 'oxc-parser';
import { walk } from '../../../syntax/javascript/walk.ts';
import { type ImportFact, type ModuleFacts, placeOf } from '../../facts.ts';
import { folderGlobOf, globsOfCall, patternOf, stringValueOf } from './computed-paths.ts';
import type { Namespaces } from './object-use.ts';
import { markCallbackUse, markUse, propertyOf } from './object-use.ts';
import type { Script } from './script.ts';
import { holdsAny, sightsOf } from './sights.ts';

/** Text without which a script has none of the imports that the module record leaves out. */
const CALL = /\brequire\b|\bimport\s*[(./]|\{\s*\}\s*from\b/g;
const FOLDER = /\b(?:__)?dirname\b/g;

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
  const calls = sightsOf(CALL, script.text);
  if (calls.length === 0) return;
  const sights = [...calls, ...sightsOf(FOLDER, script.text)].sort((a, b) => a - b);
  const folders = new Set<string>();
  const required: ImportFact[] = [];
  let hasOwnRequire = false;
  let computes = false;
  const add = (node: Node, from: string, more: Partial<ImportFact>): ImportFact => {
    const fact: ImportFact = { from, at: placeOf(script.lines, node), ...more };
    facts.imports.push(fact);
    return fact;
  };
  const addGlobs = (node: Node, globs: readonly string[]): void => {
    const except = globs.flatMap((glob) => (glob.startsWith('!') ? glob.slice(1) : []));
    for (const glob of globs.filter((each) => !each.startsWith('!')))
      add(node, glob, { kind: 'lazy', glob: true, whole: true, ...(except.length > 0 && { except }) });
  };
  const addCall = (node: Node, argument: Node | undefined, around: Surroundings, parent: Node): void => {
    const from = stringValueOf(argument);
    if (from === undefined) {
      computes = true;
      const glob = argument && patternOf(argument);
      if (glob) addGlobs(node, [glob]);
      else if (!around.shadowed) facts.importsAnything = true;
      return;
    }
    const isRequire = node.type === 'CallExpression';
    const fact = add(node, from, around.lazy || !isRequire ? { kind: 'lazy' } : {});
    if (isRequire && around.shadowed) fact.kind = 'mention';
    if (isRequire) required.push(fact);
    const isExcused = /webpackIgnore|@vite-ignore/.test(script.text.slice(node.start, node.end));
    if (around.guarded || isExcused) fact.optional = true;
    const receiver = isRequire ? parent : takesPromise(parent) ? around.receiver : undefined;
    if (!isRequire && receiver && propertyOf(parent) === 'then') markCallbackUse(fact, receiver);
    else markUse(fact, receiver, namespaces);
  };

  walk<Surroundings>(
    script.program,
    {},
    (node, outer, parent, field) => {
      const folder = folderGlobOf(node);
      if (folder) folders.add(folder);
      hasOwnRequire ||=
        field === 'id' && node.type === 'Identifier' && node.name === 'require' && !isNodeRequire(parent, script.text);
      const around = surroundingsOf(node, outer, parent, field, script);
      if (node.type === 'ImportExpression') addCall(node, node.source, around, parent);
      else if (isRequireCall(node)) addCall(node, node.arguments[0], around, parent);
      else if (node.type === 'CallExpression') addGlobs(node, globsOfCall(node, script.text));
      else if (node.type === 'TSImportType') {
        const member =
          node.qualifier && /^[\w$]+/.exec(script.text.slice(node.qualifier.start, node.qualifier.end))?.[0];
        add(node, node.source.value, { kind: 'type', ...(member ? { members: [member] } : { whole: true }) });
      } else if (
        node.type === 'TSImportEqualsDeclaration' &&
        node.moduleReference.type === 'TSExternalModuleReference'
      ) {
        const kind = node.importKind === 'type' ? ({ kind: 'type' } as const) : {};
        add(node, node.moduleReference.expression.value, { whole: true, ...kind });
      } else if (node.type === 'ExportNamedDeclaration' && node.source && node.specifiers.length === 0) {
        add(node, node.source.value, node.exportKind === 'type' ? { kind: 'type' } : {});
      }
      return takesPromise(node) ? { ...around, receiver: parent } : around;
    },
    (statement) => script.isExhaustive || holdsAny(statement, sights),
  );
  // A `require` of the file's own making may resolve from anywhere.
  if (hasOwnRequire) for (const fact of required) fact.kind = 'mention';
  if (computes)
    for (const glob of folders)
      facts.imports.push({ from: glob, at: [1, 1, 1, 1], kind: 'mention', glob: true, whole: true, isGuess: true });
}

/** Whether a declaration of `require` only gives the usual one. */
function isNodeRequire(declaration: Node, text: string): boolean {
  if (declaration.type !== 'VariableDeclarator') return declaration.type === 'TSDeclareFunction';
  const { init } = declaration;
  if (init?.type !== 'CallExpression') return init === null;
  const [callee, base] = [init.callee, init.arguments[0]].map((node) => text.slice(node?.start, node?.end));
  return /(?:^|\.)createRequire$/.test(callee ?? '') && (base === 'import.meta.url' || base === '__filename');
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
    // A bundle keeps the branch for CommonJS of each of its parts, and never takes it.
    return /exist|\btypeof\s+(?:module|exports|define)\b/i.test(text.slice(parent.test.start, parent.test.end));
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
