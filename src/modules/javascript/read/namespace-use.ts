import { ensure } from '../../../support/collections.ts';
import { escapeRegex } from '../../../support/text.ts';
import type { ImportFact } from '../../facts.ts';

/** The variables that hold a module object, each with the number of its declarations that `Script.code` shows. */
export type Namespaces = Map<string, { fact: ImportFact; declarations: number }>;

/** Records which members of each module object are read. Any other appearance of its name counts as a use of all. */
export function markNamespaceUse(code: string, namespaces: Namespaces): void {
  if (namespaces.size === 0) return;
  // A list of names is quicker than matching every word, but only while it is short.
  const names = namespaces.size > 200 ? '[\\w$]+' : [...namespaces.keys()].map(escapeRegex).join('|');
  // Neither a property, `a.ns`, nor a part of a path, `'./ns'`, is the variable; a spread, `...ns`, is.
  const use = new RegExp(
    `(?<![\\w$]|[^.]\\.|\\./)(${names})(?![\\w$])(?:\\s*\\??\\.\\s*([\\w$]+)(?![^\\0-\\x7f])|\\[['"]([\\w$]+)['"]\\])?`,
    'g',
  );
  const members = new Map<ImportFact, Set<string>>();
  for (const { 1: name = '', 2: dotted, 3: quoted, index } of code.matchAll(use)) {
    const namespace = namespaces.get(name);
    if (!namespace) continue;
    const member = dotted ?? quoted;
    const read = member ? [member] : destructured(code, index, index + name.length);
    if (read) for (const each of read) ensure(members, namespace.fact, () => new Set()).add(each);
    else if (!isLabel(code, index, index + name.length) && --namespace.declarations < 0) namespace.fact.whole = true;
  }
  for (const [fact, read] of members) if (!fact.whole) fact.members = [...read];
}

/** The keys in `const { a, b: c } = ns`, if the pattern is no more than that. */
function destructured(code: string, start: number, end: number): string[] | undefined {
  if (!/^[ \t]*(?:;|$|\r?\n(?!\s*[.?[(]))/.test(code.slice(end, end + 200))) return undefined;
  const keys = /\b(?:const|let|var)\s*\{([\w$\s,:]*)\}\s*=\s*$/.exec(code.slice(Math.max(0, start - 500), start))?.[1];
  return keys?.split(',').flatMap((entry) => /[\w$]+/.exec(entry)?.[0] ?? []);
}

/** A key of an object, or the name of a typed field or parameter. */
function isLabel(code: string, start: number, end: number): boolean {
  return (
    /^\??:/.test(code.slice(end, end + 2)) &&
    /(?:[{,(;]|\breadonly)\s*$/.test(code.slice(Math.max(0, start - 80), start))
  );
}
