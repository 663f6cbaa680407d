import type { Node } from '../syntax/node.ts';
import type { Import } from '../syntax/semantics.ts';
import type { Imported } from '../syntax/syntax.ts';
import type { Attempt } from './attempt.ts';
import type { Next, Trail } from './capture.ts';
import { captureOf } from './capture.ts';
import { matchPath } from './names.ts';

/** Matches an import by what it brings in: each name of the pattern among any others, renamed or not. */
export function matchImports(
  attempt: Attempt,
  wanted: readonly Imported[],
  node: Node,
  trail: Trail,
  next: Next,
): boolean {
  const scopes = attempt.model?.scopes;
  // Where a module is named by a string, the shape itself allows for other names beside its own.
  if (!scopes?.semantics.importKinds.includes(node.kind) || attempt.language.isScript || attempt.language.id === 'go')
    return false;
  const from = (at: number, left: readonly Import[], bound: Trail): boolean => {
    const one = wanted[at];
    if (!one) return next(bound);
    return left.some((each) =>
      matchImport(attempt, one, each, bound, (more) =>
        from(
          at + 1,
          left.filter((other) => other !== each),
          more,
        ),
      ),
    );
  };
  return from(0, scopes.importsOf(node), trail);
}

function matchImport(attempt: Attempt, wanted: Imported, found: Import, trail: Trail, next: Next): boolean {
  const matchName =
    (shape: Imported['member'], name: Import['member'], then: Next): Next =>
    (bound) =>
      shape ? name !== undefined && matchPath(attempt, [shape], [name.name], name.node, bound, then) : then(bound);
  const rest = matchName(wanted.member, found.member, matchName(wanted.local, found.local, next));
  if (!wanted.member !== !found.member) {
    // `import a.b` and `from a import b` bring in the same.
    const segments = [...wanted.module, ...(wanted.member ? [wanted.member] : [])];
    const isWritten = !wanted.local && segments.every(({ type }) => type === 'token');
    return (
      isWritten &&
      matchPath(
        attempt,
        segments,
        [...found.module, ...(found.member ? [found.member.name] : [])],
        found.source,
        trail,
        next,
      )
    );
  }
  // `import os.path` imports `os` too.
  const path = found.member ? found.module : found.module.slice(0, wanted.module.length);
  const [only, more] = wanted.module;
  if (only?.type === 'variable' && !more && !attempt.language.semantics?.hasShortPaths) {
    return attempt.bind(only.name, captureOf(found.source), trail, rest);
  }
  return matchPath(attempt, wanted.module, path, found.source, trail, rest);
}
