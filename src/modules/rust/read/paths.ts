import type { Lines } from '../../../support/lines.ts';
import { type Node, walk } from '../../../syntax/node.ts';
import { semantics } from '../../../syntax/rust/semantics.ts';
import { type ImportFact, placeOf } from '../../facts.ts';

/** The stretch of a file that an inline module takes. */
export interface Scope {
  name: string;
  start: number;
  end: number;
}

/** The paths of a `use` declaration with its braces multiplied out, each with the name that it binds. */
export function usePaths(declaration: Node): { path: string; alias: string }[] {
  return semantics.importsOf(declaration).map(({ module, local }) => ({
    path: (local?.path ?? [...module, '*']).join('::').replaceAll('r#', ''),
    alias: local?.name.replace('r#', '') ?? '*',
  }));
}

/** `use`, `extern crate`, and the first appearance of each path that is written out in the code. */
export function readPaths(root: Node, scopes: readonly Scope[], lines: Lines): ImportFact[] {
  const facts: ImportFact[] = [];
  const seen = new Set<string>();
  const scopeOf = (node: Node): string | undefined =>
    scopes.findLast(({ start, end }) => start <= node.start && node.end <= end)?.name;
  const add = (node: Node, from: string, more?: Partial<ImportFact>): void => {
    const scope = scopeOf(node);
    facts.push({ from, at: placeOf(lines, node), ...(scope && { scope }), ...more });
  };
  walk(root, (node) => {
    const { kind } = node;
    if (kind === 'use_declaration') for (const { path } of usePaths(node)) add(node, path);
    else if (kind === 'extern_crate_declaration') add(node, node.field('name')?.text ?? '', { optional: true });
    else if (isPath(node) && !(node.parent && isPath(node.parent))) {
      const path = moduleItemIn(node);
      const key = `${scopeOf(node)} ${path}`;
      if (path && !seen.has(key)) add(node, path, { kind: 'lazy', optional: true });
      seen.add(key);
    }
    return node.isNamed && kind !== 'use_declaration' && kind !== 'token_tree';
  });
  return facts;
}

function isPath({ kind }: Node): boolean {
  return kind === 'scoped_identifier' || kind === 'scoped_type_identifier';
}

/** The path up to its first name in upper case, which is a type. Undefined unless it starts with a module. */
function moduleItemIn(path: Node): string | undefined {
  const names: string[] = [];
  let rest: Node | undefined = path;
  for (; rest && isPath(rest); rest = rest.field('path')) names.unshift(rest.field('name')?.text ?? '');
  if (rest && rest.children.length > 0) return undefined;
  if (rest) names.unshift(rest.text);
  const type = names.findIndex((name) => !/^[a-z_]\w*$/.test(name));
  return type === 0 || names.length < 2
    ? undefined
    : names
        .slice(0, type < 0 ? undefined : type + 1)
        .join('::')
        .replaceAll('r#', '');
}
