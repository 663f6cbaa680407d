import type { SgNode } from '@ast-grep/napi';
import type { Span } from '../../../model/span.ts';
import { outermostFirst } from '../../../model/span.ts';
import { kindOf } from '../../../syntax/ast-grep.ts';
import { type ImportFact, placeOf } from '../../facts.ts';
import type { Skeleton } from '../../tree-facts.ts';
import { fieldText } from '../../tree-facts.ts';
import { writtenPaths } from './skeleton.ts';

/** The stretch of a file that an inline module takes. */
export interface Scope {
  name: string;
  start: number;
  end: number;
}

/** The paths of a `use` declaration with its braces multiplied out, each with the name that it binds. */
export function usePaths(declaration: SgNode): { path: string; alias: string }[] {
  const tokens =
    fieldText(declaration, 'argument')
      .replace(/\/\/.*|\/\*[\s\S]*?\*\/|\br#/g, '')
      .match(/[{},*]|[^\s:{},*]+/g) ?? [];
  const paths: { path: string; alias: string }[] = [];
  const prefixLengths = [0];
  const segments: string[] = [];
  let alias: string | undefined;
  let isOpen = false;
  for (const [index, token] of [...tokens, ','].entries()) {
    if (token === '{') {
      prefixLengths.push(segments.length);
      isOpen = false;
    } else if (token === ',' || token === '}') {
      const path = segments.filter((segment, at) => at === 0 || segment !== 'self');
      if (isOpen) paths.push({ path: path.join('::'), alias: alias ?? path.at(-1) ?? '' });
      if (token === '}') prefixLengths.pop();
      segments.length = prefixLengths.at(-1) ?? 0;
      [alias, isOpen] = [undefined, false];
    } else if (tokens[index - 1] === 'as') alias = token;
    else if (token !== 'as') {
      segments.push(token);
      isOpen = true;
    }
  }
  return paths;
}

/** `use`, `extern crate`, and the first appearance of each path that is written out in the code. */
export function readPaths(skeleton: Skeleton, scopes: readonly Scope[]): ImportFact[] {
  const { source, root, outline } = skeleton;
  const kinds = [
    'use_declaration',
    'extern_crate_declaration',
    ...(outline ? [] : ['scoped_identifier', 'scoped_type_identifier']),
  ];
  const nodes = root.findAll({ rule: { any: kinds.map((kind) => ({ kind })) } });
  const places: (Span & { node?: SgNode })[] = [
    ...nodes.map((node) => ({ ...skeleton.spanOf(node), node })),
    ...(outline ? writtenPaths(outline, source.text) : []),
  ];
  const facts: ImportFact[] = [];
  const seen = new Set<string>();
  let covered = 0;
  for (const { node, ...span } of places.sort(outermostFirst)) {
    // In `<T as a::B>::C`, the path stands within.
    if (span.start < covered || source.text[span.start] === '<') continue;
    covered = span.end;
    const scope = scopes.findLast(({ start, end }) => start <= span.start && span.end <= end)?.name;
    const add = (from: string, more: Partial<ImportFact> = {}): unknown =>
      facts.push({ from, at: placeOf(source.lines(), span), ...(scope && { scope }), ...more });
    const kind = node && kindOf(node);
    if (node && kind === 'use_declaration') for (const { path } of usePaths(node)) add(path);
    else if (node && kind === 'extern_crate_declaration') add(fieldText(node, 'name'), { optional: true });
    else {
      // Up to the first name in upper case, which is a type.
      const path = /^(?:::)?((?:[a-z_]\w*::)+\w+)/.exec(source.text.slice(span.start, span.end))?.[1];
      if (path === undefined || seen.has(`${scope} ${path}`)) continue;
      seen.add(`${scope} ${path}`);
      add(path, { kind: 'lazy', optional: true });
    }
  }
  return facts;
}
