import { ensure } from '../../support/collections.ts';
import { isWithin } from '../../support/files.ts';
import { below, folderOf, joinPath, nameOf } from '../../support/paths.ts';
import { mentionOf } from '../facts.ts';
import { type GoManifest, isIgnoredBy, readGoManifest } from '../manifests/go.ts';
import type { Codebase, Linker, ModuleSystem, Resolution } from '../module-system.ts';
import { respell } from '../near-path.ts';
import { livenessOf } from './liveness.ts';

/** The go command skips these. */
const SKIPPED = /(?:^|\/)(?:testdata\/|vendor\/|[._])/;
const isTest = (path: string): boolean => path.endsWith('_test.go');

export const GO_MODULES: ModuleSystem = {
  separator: '/',
  forbidsCycles: true,
  isTest,
  guessImports: (text) =>
    Array.from(text.matchAll(/^\s*(?:import\s+)?(?:[\w.]+\s+)?"([^"\s]+)"/gm), ([, from = '']) => mentionOf(from)),
  symbols: {
    kinds: {
      function_declaration: 'function',
      method_declaration: 'method',
      type_spec: 'type',
      type_alias: 'type',
      const_spec: 'constant',
      var_spec: 'variable',
    },
    bodies: [],
    isPublic: (name) => /^\p{Lu}/u.test(name),
  },
  open: linkerOf,
};

function linkerOf(codebase: Codebase): Linker {
  const { workspace, tree, modules } = codebase;
  const nearestModule = tree.nearestWith('go.mod');
  const nearestWork = tree.nearestWith('go.work');
  const manifests = new Map<string, GoManifest>();
  const manifestAt = (folder: string): GoManifest =>
    ensure(manifests, folder, () => readGoManifest(workspace, folder, 'go.mod'));
  const goFilesIn = (folder: string): string[] => tree.filesIn(folder).filter((file) => file.endsWith('.go'));

  /** The modules that the one in a folder can see, longest path first. Those outside the project have no folder. */
  const visibleFrom = (home: string): [string, string | undefined][] => {
    const own = manifestAt(home);
    const workFolder = nearestWork(home);
    const work = workFolder === undefined ? undefined : readGoManifest(workspace, workFolder, 'go.work');
    const members = work?.uses.includes(home) ? work.uses : [home];
    const visible = new Map<string, string | undefined>([
      ...members.flatMap((member) => manifestAt(member).requires).map(({ name }) => [name, undefined] as const),
      ...own.replaced,
      ...(work?.replaced ?? []),
      ...members.flatMap((member) =>
        manifestAt(member).module ? [[manifestAt(member).module ?? '', member] as const] : [],
      ),
    ]);
    return [...visible].sort(([a], [b]) => b.length - a.length);
  };
  const views = new Map<string, ReturnType<typeof visibleFrom>>();

  const resolve = (specifier: string, home: string): Resolution => {
    const [module, base] =
      ensure(views, home, () => visibleFrom(home)).find(([path]) => isWithin(path, specifier)) ?? [];
    if (module === undefined || base === undefined || !workspace.has(joinPath(base, 'go.mod')))
      return { targets: [], package: specifier };
    const inner = below(module, specifier);
    const folder = joinPath(base, inner);
    const files = goFilesIn(folder).filter((file) => !isTest(file));
    // `/v2` is the next major version, which is another module.
    if (files.length > 0 || /^v\d+(?:\/|$)/.test(inner)) {
      return { targets: files.filter((file) => !modules.get(file)?.runs), package: specifier };
    }
    const name = nameOf(specifier);
    const mayBeGenerated =
      /(?:^|\/)(?:gen\w*|\w*proto\w*|\w*pb|mocks?|v\d\w*)(?:\/|$)/.test(inner) ||
      tree.filesIn(folder).some((file) => !file.endsWith('.go'));
    const endings = mayBeGenerated
      ? ['.go', '.pb.go', '_gen.go', '.gen.go', '_generated.go', '_mock.go', '_templ.go']
      : ['.go'];
    const outputs = endings.map((ending) => joinPath(folder, name + ending));
    const suggest = (): string | undefined => respell(specifier, '/', folder, tree, () => undefined);
    return {
      targets: [],
      package: specifier,
      missing: {
        candidates: [...outputs, `${folder}/`],
        outputs,
        reason: 'there is no such package in its module',
        suggest,
      },
    };
  };

  const isIgnored = (path: string): boolean => {
    const home = nearestModule(folderOf(path));
    return home !== undefined && isIgnoredBy(manifestAt(home), below(home, path));
  };

  const known = new Map<string, Resolution>();
  return {
    link(path, fact) {
      const home = nearestModule(folderOf(path));
      if (home === undefined) return [{ fact, targets: [], package: fact.from }];
      const found = ensure(known, `${home}\0${fact.from}`, () => resolve(fact.from, home));
      return [
        {
          ...found,
          fact: SKIPPED.test(below(home, path)) || isIgnored(path) ? { ...fact, kind: 'lazy', optional: true } : fact,
        },
      ];
    },
    liveness: livenessOf(codebase, isIgnored),
    // The files of a package share one scope.
    peersOf: (path) => goFilesIn(folderOf(path)).filter((file) => isTest(file) || !isTest(path)),
  };
}
