import type { Scopes } from '../../semantic/scopes.ts';
import { descendants, type Node } from '../../syntax/node.ts';
import type { Import } from '../../syntax/semantics.ts';
import type { Imported } from '../../syntax/syntax.ts';
import type { Attempt } from '../attempt.ts';
import { captureOf, type Next, type Trail } from '../capture.ts';
import { matchPath } from '../names.ts';

/** To Semgrep, an import of a module is also one of anything within it, and a `require` is an import. */
export function matchImportsLoosely(
  attempt: Attempt,
  wanted: readonly Imported[],
  node: Node,
  trail: Trail,
  next: Next,
): boolean {
  const scopes = attempt.model?.scopes;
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
  return scopes !== undefined && from(0, importsIn(node, scopes), trail);
}

function matchImport(
  attempt: Attempt,
  { module, member, local }: Imported,
  found: Import,
  trail: Trail,
  next: Next,
): boolean {
  const [only, more] = module;
  const named: Next = (bound) =>
    local
      ? !!found.local && matchPath(attempt, [local], [found.local.name], found.local.node, bound, next)
      : next(bound);
  if (only?.type === 'variable' && !more && !member)
    return attempt.bind(only.name, captureOf(found.source), trail, named);
  const own = attempt.language.id === 'go' ? found.source.text.slice(1, -1).split('/') : found.module;
  if (attempt.language.isScript && member) {
    const ofMember: Next = (bound) =>
      !!found.member && matchPath(attempt, [member], [found.member.name], found.member.node, bound, named);
    return matchPath(attempt, module, own.slice(0, module.length), found.source, trail, ofMember);
  }
  // `import a from` and `import * as a from` differ, and `require` is both.
  if (attempt.language.isScript && local && (found.member || !found.source.parent?.text.includes('require')))
    return false;
  const wanted = [...module, ...(member ? [member] : [])];
  const path = [...own, ...(found.member && !attempt.language.isScript ? [found.member.name] : [])];
  return matchPath(
    attempt,
    wanted,
    member || local ? path : path.slice(0, wanted.length),
    found.member?.node ?? found.source,
    trail,
    named,
  );
}

function importsIn(node: Node, scopes: Scopes): Import[] {
  const { importKinds, loadedBy, names } = scopes.semantics;
  if (node.kind === 'import_declaration')
    return [...descendants(node)].flatMap((each) => (each.kind === 'import_spec' ? scopes.importsOf(each) : []));
  if (importKinds.includes(node.kind)) return node.kind === 'import_spec' ? [] : scopes.importsOf(node);
  const declarators = /^(?:lexical|variable)_declaration$/.test(node.kind) ? node.items : [];
  return declarators.flatMap((declarator) => {
    const [target, source] = [declarator.field('name'), declarator.field('value')];
    const module = source?.kind === 'call_expression' && source.text.startsWith('require') && loadedBy?.(source);
    if (!target || !source || !module) return [];
    return [...descendants(target)].flatMap((each): Import[] => {
      const binding = names.includes(each.kind) ? scopes.bindingOf(each) : undefined;
      const member = binding?.keys[0] === undefined ? undefined : { name: binding.keys[0], node: each };
      return binding ? [{ module, source, member, local: { name: each.text, node: each, path: module } }] : [];
    });
  });
}
