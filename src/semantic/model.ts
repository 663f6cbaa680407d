import { lazy } from '../support/collections.ts';
import type { Constant } from '../syntax/literals.ts';
import type { Node } from '../syntax/node.ts';
import { parameterName } from '../syntax/semantics.ts';
import { languageOfGrammar } from '../syntax/table.ts';
import type { Tree } from '../syntax/tree.ts';
import { Constants } from './constants.ts';
import { Names } from './names.ts';
import { Scopes } from './scopes.ts';
import { isType, typeOf } from './types.ts';

/** What is known of a file beyond its syntax. Each answer is worked out when it is first asked for. */
export interface SemanticModel {
  scopes: Scopes;
  names: Names;
  constants: Constants;
  /** Constants as Semgrep has them: through several assignments, and down to a type where the values differ. */
  reachingConstants(): Constants;
}

const known = new WeakMap<Tree, SemanticModel>();

/** Undefined for a language that has no tables for it. */
export function modelOf(tree: Tree): SemanticModel | undefined {
  const language = languageOfGrammar(tree.grammar);
  if (language.semantics && !known.has(tree)) {
    const scopes = new Scopes(tree, language.semantics);
    known.set(tree, {
      scopes,
      names: new Names(scopes),
      constants: new Constants(scopes, language, false),
      reachingConstants: lazy(() => new Constants(scopes, language, true)),
    });
  }
  return known.get(tree);
}

const BUILT_IN: Readonly<Record<Constant['type'], RegExp>> = {
  string: /^(?:string|str|&str)$/,
  bytes: /^bytes$/,
  number: /^(?:number|int|i32)$/,
  float: /^(?:number|float(?:64)?|f64)$/,
  word: /^bool(?:ean)?$/,
};

/** Whether an expression is declared with this type, or constructed as it, in its file. */
export function hasType(node: Node | undefined, written: string, tree: Tree): boolean {
  const model = modelOf(tree);
  if (!node || !model) return false;
  const type = typeOf(parameterName(node) ?? node, model.scopes);
  if (type) return isType(type, written, model.names);
  const value = model.reachingConstants().valueOf(node);
  return (
    value !== undefined &&
    !/^(?:null|None|nil)$/.test(value.type === 'word' ? `${value.text}` : '') &&
    BUILT_IN[value.type].test(written)
  );
}
