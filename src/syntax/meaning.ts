import { lazy } from '../support/collections.ts';
import { Aliases } from './aliases.ts';
import { Constants } from './constants.ts';
import type { Constant } from './literals.ts';
import type { Node } from './node.ts';
import { Scopes } from './scopes.ts';
import { parameterName } from './semantics.ts';
import { languageOfGrammar } from './table.ts';
import type { Tree } from './tree.ts';
import { isType, typeOf } from './types.ts';

/** What is known of a file beyond its syntax. Each answer is worked out when it is first asked for. */
export interface Meaning {
  scopes: Scopes;
  aliases: Aliases;
  constants: Constants;
  /** Constants as Semgrep has them: through several assignments, and down to a type where the values differ. */
  reachingConstants(): Constants;
}

const known = new WeakMap<Tree, Meaning>();

/** Undefined for a language that has no tables for it. */
export function meaningOf(tree: Tree): Meaning | undefined {
  const language = languageOfGrammar(tree.grammar);
  if (language.semantics && !known.has(tree)) {
    const scopes = new Scopes(tree, language.semantics);
    known.set(tree, {
      scopes,
      aliases: new Aliases(scopes),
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
  const meaning = meaningOf(tree);
  if (!node || !meaning) return false;
  const type = typeOf(parameterName(node) ?? node, meaning.scopes);
  if (type) return isType(type, written, meaning.aliases);
  const value = meaning.reachingConstants().valueOf(node);
  return (
    value !== undefined &&
    !/^(?:null|None|nil)$/.test(value.type === 'word' ? `${value.text}` : '') &&
    BUILT_IN[value.type].test(written)
  );
}
