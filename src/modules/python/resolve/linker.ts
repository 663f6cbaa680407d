import { ensure } from '../../../support/collections.ts';
import { below, folderOf, foldersAbove, joinPath, nameOf } from '../../../support/paths.ts';
import { type ImportFact, isWritten } from '../../facts.ts';
import type { Codebase, Link, Linker } from '../../module-system.ts';
import type { Finder, Trail } from './finder.ts';
import type { Found, Layout } from './layout.ts';
import { filesOfModule, mayBeBuilt, missingModule } from './missing.ts';

const OF_EVERY_MODULE = /^__(?:file|name|doc|path|package|spec|loader|dict|builtins|annotations)__$/;

/** A path that more files end in says nothing about any of them. */
const MOST_NAMESAKES = 20;

function implied({ from, at }: ImportFact): ImportFact {
  return { from, at, kind: 'implied' };
}

/** The stub of a compiled module often leaves names out. */
function isUnsure({ unsure, last }: Trail): true | undefined {
  return unsure || last.files.every((file) => file.endsWith('.pyi')) || undefined;
}

export function linkerOf(codebase: Codebase, layout: Layout, finder: Finder): Linker['link'] {
  const { modules, tree } = codebase;

  /** The link to a module object, and implied ones to the submodules that its attribute paths lead into. */
  const linkObject = (fact: ImportFact, module: Found, paths: readonly string[], name: string): Link[] => {
    const reads = new Map<Found, Set<string>>([[module, new Set()]]);
    for (const parts of paths.map((path) => path.split('.'))) {
      for (const [index, step] of finder.descend(module, parts).steps.entries()) {
        ensure(reads, step, () => new Set()).add(parts[index] ?? '*');
      }
    }
    return [...reads].map(([found, read]) => {
      const use = read.has('*') || read.has('__dict__') ? ({ whole: true } as const) : { members: [...read] };
      return { fact: { ...(found === module ? fact : implied(fact)), ...use }, targets: found.files, package: name };
    });
  };

  /** `from . import a` in `__init__.py` binds `a` there, which does not show that `a` exists. */
  const isOnlyBoundBy = (importer: string, name: string): boolean => {
    const { open, exports = [], imports = [] } = modules.get(importer) ?? {};
    const sources = imports.filter(({ star, names }) => star || names?.includes(name));
    return !open && sources.length === 1 && exports.some((each) => each.name === name && each.imported);
  };

  /** Each name in `from a import b, c` may be a submodule, or an attribute of `a`. */
  const linkNames = (importer: string, fact: ImportFact, trail: Trail, absolute: string): Link[] => {
    const { members = [], names = [], ...plain } = fact;
    const { path: folder, files: targets, isPackage } = trail.last;
    const base = { targets, package: absolute, unsure: isUnsure(trail) };
    const wanted = names.filter((name) => !OF_EVERY_MODULE.test(name));
    if (!isPackage) return [{ ...base, fact: { ...plain, names: wanted } }];
    const links = wanted.flatMap((name): Link[] => {
      const path = joinPath(folder, name);
      const inner = layout.at(path);
      if (inner) {
        const paths = members.filter((each) => each.startsWith(`${name}.`)).map((each) => each.slice(name.length + 1));
        return linkObject(plain, inner, paths.length > 0 ? paths : ['*'], `${absolute}.${name}`);
      }
      if (targets.length === 0 || (targets.includes(importer) && isOnlyBoundBy(importer, name))) {
        const specifier = fact.from.endsWith('.') ? fact.from + name : `${fact.from}.${name}`;
        const missing = missingModule(codebase, layout, specifier, { ...trail, rest: [name] });
        return [{ fact: plain, targets: [], package: `${absolute}.${name}`, missing }];
      }
      const submodule = { files: filesOfModule(path), mayBeBuilt: () => mayBeBuilt(codebase, layout, path) };
      return [{ ...base, fact: { ...plain, names: [name] }, submodule }];
    });
    // The package runs first, and one of its attributes may hide the submodule of that name.
    return [...links, { fact: { ...implied(fact), members: names }, targets }];
  };

  const linkTrail = (importer: string, fact: ImportFact, trail: Trail): Link[] => {
    const { last, rest } = trail;
    if (fact.glob) {
      const files = last.path !== '' && rest.length === 0 ? tree.filesUnder(last.path) : [];
      const pattern = (fact.below ?? '**')
        .replaceAll('.', '/')
        .replace(/\*\*?/g, (stars) => (stars === '*' ? '[^/]*' : '.*'));
      const wanted = new RegExp(`^${pattern}(?:/__init__)?\\.py$`);
      return [{ fact, targets: files.filter((file) => wanted.test(below(last.path, file))) }];
    }
    if (fact.kind === 'mention') {
      if (fact.optional && rest.length > 0) return [];
      // `shop.cart.Cart` names a module and then an attribute.
      return [
        {
          fact: rest.length > 0 ? { ...fact, whole: undefined, members: rest.slice(0, 1) } : fact,
          targets: last.files,
        },
      ];
    }
    const absolute = fact.from.startsWith('.') ? [finder.absoluteName(last), ...rest].join('.') : fact.from;
    if (rest.length > 0)
      return [{ fact, targets: [], package: absolute, missing: missingModule(codebase, layout, fact.from, trail) }];
    if (fact.names) return linkNames(importer, fact, trail, absolute);
    return linkObject(fact, last, fact.members ?? [], absolute).map((link) => ({
      ...link,
      unsure: isUnsure(trail),
    }));
  };

  const linkFound = (path: string, fact: ImportFact, trail: Trail | undefined): Link[] => {
    if (!trail)
      return isWritten(fact) ? [{ fact, targets: [], package: fact.from.startsWith('.') ? undefined : fact.from }] : [];
    // A package that imports from itself is no cycle.
    const links = linkTrail(path, fact, trail).map(
      (link): Link => (link.targets.includes(path) ? { ...link, fact: { ...link.fact, kind: 'implied' } } : link),
    );
    const passed = trail.steps.slice(0, trail.rest.length > 0 ? undefined : -1).flatMap(({ files }) => files);
    return passed.length > 0 ? [...links, { fact: implied(fact), targets: passed }] : links;
  };

  const byConftest = new Map<string, boolean>();
  const seesChangedPath = (path: string): boolean =>
    modules.get(path)?.changesPath ??
    ensure(byConftest, folderOf(path), () =>
      foldersAbove(path).some((folder) => modules.get(joinPath(folder, 'conftest.py'))?.changesPath),
    );

  return (path, written) => {
    // A stub is never run, and what it imports by an absolute name may be in other stubs.
    const fact: ImportFact =
      path.endsWith('.pyi') && isWritten(written)
        ? { ...written, kind: 'type', ...(written.from.startsWith('.') ? {} : { optional: true }) }
        : written;
    if (fact.kind === 'mention' && fact.from.endsWith('.py')) {
      const ending = `/${fact.from.replace(/^(?:\.{0,2}\/)+/, '')}`;
      const targets =
        ending === '/__init__.py' ? [] : tree.named(nameOf(ending)).filter((file) => `/${file}`.endsWith(ending));
      return [{ fact, targets: targets.length > MOST_NAMESAKES ? [] : targets }];
    }
    const trail = finder.follow(fact.from, folderOf(path), nameOf(path));
    const others =
      isWritten(fact) && seesChangedPath(path)
        ? finder
            .guess(fact.from)
            .filter(({ steps, rest }) => rest.length === 0 && steps[0]?.path !== trail?.steps[0]?.path)
        : [];
    if (others.length === 0) return linkFound(path, fact, trail);
    // Any of them may be the one that is meant, so all stay alive and none is blamed.
    const guessed = others.flatMap((other) => linkTrail(path, fact, other));
    return [
      ...linkFound(path, fact, trail && { ...trail, unsure: true }),
      ...guessed.map((link): Link => ({ ...link, fact: { ...link.fact, kind: 'implied' } })),
    ];
  };
}
