import type { Edit } from '../../model/span.ts';
import type { Node } from '../node.ts';
import { closersOf, respelt } from '../tokens.ts';

/** The grammar wants a type after `new` and `make`. Since Go 1.26 `new` takes a value too, and either name may be hidden. */
export function mend(all: readonly Node[], isValid: (text: string) => boolean): Edit[] {
  const tokens = all.filter(({ isComment }) => !isComment);
  return [...closersOf(tokens)].flatMap(([open, close]) => {
    const name = tokens[open - 1];
    if ((name?.text !== 'new' && name?.text !== 'make') || tokens[open]?.kind !== '(') return [];
    const call = name.source.slice(name.start, tokens[close]?.end);
    return isValid(`var _ = ${call}\n`) ? [] : respelt(name);
  });
}
