import { ensure } from '../support/collections.ts';
import { words } from '../support/text.ts';
import { TRAITS as GO } from './go/traits.ts';
import { TRAITS as JAVASCRIPT } from './javascript/traits.ts';
import { TRAITS as PYTHON } from './python/traits.ts';
import { TRAITS as RUST } from './rust/traits.ts';
import type { Trait } from './trait.ts';

/** The grammars give no two meanings to one kind, so one table serves them all. */
const KINDS = new Map<string, Set<string>>();
for (const table of [JAVASCRIPT, PYTHON, GO, RUST]) {
  for (const [trait, kinds] of Object.entries(table))
    for (const kind of words(kinds)) ensure(KINDS, trait, () => new Set()).add(kind);
}

export function is(node: { kind: string } | undefined, trait: Trait): boolean {
  return node !== undefined && (KINDS.get(trait)?.has(node.kind) ?? false);
}

/** A test for `find`, `filter` and `enclosing`. */
export function having(trait: Trait): (node: { kind: string }) => boolean {
  return (node) => is(node, trait);
}
