import { joinPath, nameOf } from '../../../support/paths.ts';
import type { Codebase, Missing } from '../../module-system.ts';
import { respell } from '../../near-path.ts';
import type { Trail } from './finder.ts';
import type { Layout } from './layout.ts';

const COMPILED_FROM = /\.(?:so|pyd|pyc|pyx|pxd|c|cc|cpp|rs|f|f90|in|tpl|j2)$/;
const GENERATED = /_pb2(?:_grpc)?$|^_+(?:version|build\w*|config)_*$/;

export function filesOfModule(path: string): string[] {
  return [`${path}.py`, `${path}/__init__.py`];
}

/** Whether a module without a `.py` file may be compiled or generated. Git ignores `*.so` everywhere, so it cannot tell. */
export function mayBeBuilt({ tree }: Codebase, layout: Layout, path: string): boolean {
  const hasSource = tree.startingWith(`${path}.`).some((file) => COMPILED_FROM.test(file));
  return hasSource || GENERATED.test(nameOf(path)) || layout.build.builds(path);
}

/** Describes a trail that ends too early, unless the module may exist all the same. */
export function missingModule(
  codebase: Codebase,
  layout: Layout,
  specifier: string,
  trail: Trail,
): Missing | undefined {
  const { modules, tree } = codebase;
  const { steps, last, rest } = trail;
  const first = joinPath(last.path, rest[0] ?? '');
  const full = joinPath(last.path, rest.join('/'));
  const passed = steps.flatMap(({ files }) => files);
  // Other distributions can add to a namespace package, and code can add modules to any package.
  const isShared = passed.length === 0 && !specifier.startsWith('.') && !layout.isWholePackage(steps[0]?.path ?? '');
  const isDynamic = passed.some((file) => modules.get(file)?.declares ?? !modules.has(file));
  if (trail.unsure || isShared || isDynamic || mayBeBuilt(codebase, layout, first) || GENERATED.test(nameOf(full)))
    return undefined;
  return {
    specifier,
    candidates: [...new Set([...filesOfModule(full), ...filesOfModule(first)])],
    related: [`${full}.pyi`, `${full}/__init__.pyi`],
    reason: 'there is no such module',
    suggest: () => respell(specifier, '.', full, tree, (name) => /^(.*)\.pyi?$/.exec(name)?.[1]),
  };
}
