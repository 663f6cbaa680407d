import { ensure, lazy } from '../../../support/collections.ts';
import { isWithin } from '../../../support/files.ts';
import { below, folderOf, foldersAbove, nameOf } from '../../../support/paths.ts';
import { nearMiss } from '../../../support/text.ts';
import type { ImportFact } from '../../facts.ts';
import type { Role, Root } from '../../module-system.ts';
import { type Codebase, type Linker, type Resolution, UNKNOWN } from '../../module-system.ts';
import { respell } from '../../near-path.ts';
import { inScope } from '../read/read-module.ts';
import { readCargoPackages } from './cargo.ts';
import { ModuleTree, type RustModule } from './module-tree.ts';

const KEYWORDS = ['crate', 'self', 'super'];

export function linkerOf(codebase: Codebase): Linker {
  const { workspace, tree, modules } = codebase;
  const packages = readCargoPackages(codebase);
  const nearestPackage = tree.nearestWith('Cargo.toml');
  const loose = [...tree.named('lib.rs'), ...tree.named('main.rs')].filter(
    (file) => nearestPackage(folderOf(file)) === undefined,
  );
  const crates = new ModuleTree(codebase, [...[...packages.values()].flatMap(({ roots }) => roots), ...loose]);
  const itemSets = new Map<string, Set<string>>();
  const itemsOf = (file: string): Set<string> =>
    ensure(itemSets, file, () => new Set(modules.get(file)?.exports.map(({ name }) => name)));
  const macros = lazy(
    () => new Set([...modules.keys()].flatMap((file) => [...itemsOf(file)].filter((name) => name.endsWith('!')))),
  );

  const resolveMod = (path: string, fact: ImportFact): Resolution => {
    const candidates = crates.candidatesFor(path, fact);
    const targets = candidates.filter((file) => workspace.has(file));
    // The compiler never reads a file that no crate declares.
    if (targets.length > 0 || !crates.at(path)) return { targets };
    const isPlain = fact.from === fact.mod;
    const [first = ''] = candidates;
    const spell = (name: string): string | undefined => (isPlain ? /^(.*)\.rs$/.exec(name)?.[1] : name);
    const suggest = (): string | undefined =>
      respell(fact.from, '/', isPlain ? first.slice(0, -'.rs'.length) : first, tree, spell);
    return {
      targets,
      missing: {
        candidates,
        reason: isPlain ? `there is no ${nameOf(first)} or ${fact.mod}/mod.rs` : undefined,
        suggest,
      },
    };
  };

  const lacks = ({ file, scope }: RustModule, name: string): boolean => {
    const items = itemsOf(file);
    const isKnown = modules.has(file) && !modules.get(file)?.open && !items.has(inScope(scope, '*'));
    return isKnown && name !== '*' && !items.has(inScope(scope, name)) && !macros().has(`${name}!`);
  };

  const descend = (
    start: RustModule | undefined,
    segments: readonly string[],
    fact: ImportFact,
    isSure: boolean,
  ): Resolution => {
    let here = start;
    for (const [index, segment] of segments.entries()) {
      if (!here) break;
      const next = segment === 'super' ? [here.parent] : segment === 'self' ? [here] : here.children.get(segment);
      if (next && next.length > 1) return { targets: next.flatMap((each) => each?.file ?? []) };
      if (next) {
        here = next[0];
        continue;
      }
      if (!isSure || !lacks(here, segment)) break;
      const { file, scope } = here;
      const suggest = (): string | undefined => {
        const prefix = inScope(scope, '');
        const names = [...itemsOf(file)]
          .filter((name) => name.startsWith(prefix))
          .map((name) => name.slice(prefix.length));
        const near = nearMiss(
          segment,
          names.filter((name) => /^\w+$/.test(name)),
        );
        return (
          near &&
          fact.from
            .split('::')
            .with(index - segments.length, near)
            .join('::')
        );
      };
      return {
        targets: [file],
        missing: { candidates: [file], outputs: [], reason: `${file} has no item "${segment}"`, suggest },
      };
    }
    return here ? { targets: [here.file] } : UNKNOWN;
  };

  const resolvePath = (path: string, fact: ImportFact): Resolution => {
    const segments = fact.from.split('::');
    const [first = '', ...rest] = segments;
    const here = crates.at(path, fact.scope);
    const isSure = !crates.isShared(path) && !modules.get(path)?.open;
    if (KEYWORDS.includes(first))
      return first === 'crate' ? descend(here?.crate, rest, fact, isSure) : descend(here, segments, fact, isSure);
    const owner = packages.get(nearestPackage(folderOf(path)) ?? '');
    const isCrate = owner?.dependencies.has(first) || owner?.name === first || ['std', 'core', 'alloc'].includes(first);
    // Before the 2018 edition, paths in `use` start at the root.
    const isInRoot = here?.crate !== here && here?.crate !== undefined && !lacks(here.crate, first);
    if (here?.children.has(first)) return descend(here, segments, fact, isSure && !isCrate && !isInRoot);
    const folder = owner?.name === first ? owner.folder : owner?.dependencies.get(first);
    const library = folder === undefined ? undefined : packages.get(folder)?.library;
    // A name of the module's own hides the crate.
    if (library)
      return {
        ...descend(
          crates.at(library),
          rest,
          fact,
          here !== undefined && !itemsOf(path).has(inScope(fact.scope, first)),
        ),
        package: fact.from,
      };
    if (!isCrate && !fact.kind && here?.crate?.children.has(first)) return descend(here.crate, segments, fact, false);
    return isCrate || !fact.kind ? { targets: [], package: fact.from } : UNKNOWN;
  };

  const packageOf = (path: string): string => nearestPackage(folderOf(path)) ?? '';
  const mentioned = (path: string, { from, glob }: ImportFact): readonly string[] =>
    glob
      ? tree.filesUnder(folderOf(path)).filter((file) => modules.has(file))
      : tree.named(nameOf(from)).filter((file) => isWithin(packageOf(path), file));
  const roleOf = (path: string): Role | undefined => {
    const owner = packages.get(packageOf(path));
    if (owner?.roots.includes(path)) return 'entry';
    // Only `src/` is sure to hold nothing but the crates' modules. One that was not read may declare anything below it.
    const isHidden = foldersAbove(path).some((folder) =>
      [`${folder}.rs`, ...['mod', 'lib', 'main'].map((name) => `${folder}/${name}.rs`)].some(
        (file) => workspace.has(file) && (modules.get(file)?.open ?? !modules.has(file)),
      ),
    );
    return !owner || !below(owner.folder, path).startsWith('src/') || isHidden ? 'support' : undefined;
  };
  return {
    liveness: {
      packageOf,
      startedBy: () => [],
      roots: () =>
        [...modules.keys()].flatMap((path): Root[] => {
          const role = roleOf(path);
          return role ? [[path, role]] : [];
        }),
    },
    link(path, fact) {
      if (fact.kind === 'mention') return [{ fact, targets: mentioned(path, fact) }];
      const found = fact.mod === undefined ? resolvePath(path, fact) : resolveMod(path, fact);
      const targets = found.targets.filter((target) => target !== path);
      const saysNothing =
        targets.length === 0 &&
        !found.missing &&
        found.package === undefined &&
        (fact.kind || found.targets.length > 0);
      return saysNothing ? [] : [{ ...found, fact: fact.kind ? { ...fact, kind: undefined } : fact, targets }];
    },
  };
}
