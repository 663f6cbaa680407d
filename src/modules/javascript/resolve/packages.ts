import { ensure, isMapping, lazy } from '../../../support/collections.ts';
import { type Document, mappingOf, stringsIn } from '../../../support/foreign-files.ts';
import { folderOf, foldersAbove, joinPath } from '../../../support/paths.ts';
import { aliasedName, catalogued } from '../../manifests/npm.ts';
import type { Codebase } from '../../module-system.ts';
import { globTest } from './glob-test.ts';

export interface Package {
  folder: string;
  manifest: Document;
  /** Of every kind, with their version ranges. */
  dependencies: Document;
}

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

/** The package.json files of a codebase, read on demand. Nothing here needs an install. */
export class Packages {
  readonly #codebase: Pick<Codebase, 'tree' | 'readDocument'>;
  readonly #nearest: (folder: string) => string | undefined;
  readonly #read = new Map<string, Package>();
  readonly #members = new Map<string, Map<string, Package>>();

  constructor(codebase: Pick<Codebase, 'tree' | 'readDocument'>) {
    this.#codebase = codebase;
    this.#nearest = codebase.tree.nearestWith('package.json');
  }

  /** The root counts as a package even without a manifest. */
  readonly all: () => Package[] = lazy(() =>
    [...new Set(['', ...this.#codebase.tree.named('package.json').map(folderOf)])].map((folder) => this.at(folder)),
  );

  at(folder: string): Package {
    return ensure(this.#read, folder, () => {
      const manifest = this.#codebase.readDocument(joinPath(folder, 'package.json'));
      const dependencies = Object.assign(
        Object.create(null),
        ...DEPENDENCY_FIELDS.map((field) => mappingOf(manifest, field)),
      );
      return { folder, manifest, dependencies };
    });
  }

  around(folder: string): Package {
    return this.at(this.#nearest(folder) ?? '');
  }

  /** The packages around a folder, nearest first. */
  chain(folder: string): Package[] {
    return [...new Set([folder, ...foldersAbove(folder)].map((each) => this.around(each)))];
  }

  /** The version range with which the packages around a folder depend on a name. */
  rangeOf(name: string, folder: string): string | undefined {
    const range = this.chain(folder).find(({ dependencies }) => name in dependencies)?.dependencies[name];
    return range === undefined ? undefined : String(range);
  }

  /** The package of this repository that a name means in a folder. `unsure` if an install may fetch another copy. */
  local(name: string, folder: string): { found: Package; unsure: boolean } | undefined {
    const chain = this.chain(folder);
    const owner = chain.find(({ dependencies }) => name in dependencies);
    const range = catalogued(name, String(owner?.dependencies[name] ?? '*'), folder, this.#codebase.readDocument);
    const way = /^(?:(?:file|link|portal):|workspace:(?=\.))(.*)/.exec(range)?.[1];
    if (owner && way !== undefined) {
      const linked = joinPath(owner.folder, way);
      return this.#codebase.tree.hasFolder(linked) ? { found: this.at(linked), unsure: false } : undefined;
    }
    if (range.startsWith('npm:')) return undefined;
    const member = chain.map((each) => this.#membersOf(each).get(aliasedName(range) ?? name)).find(Boolean);
    if (member) return { found: member, unsure: !accepts(range, String(member.manifest.version)) };
    const self = chain.find(({ manifest }) => manifest.name === name);
    // Node lets a package import itself only through `exports`.
    return self && !owner ? { found: self, unsure: self.manifest.exports === undefined } : undefined;
  }

  #membersOf({ folder, manifest }: Package): Map<string, Package> {
    return ensure(this.#members, folder, () => {
      const listedIn = (name: string): unknown => this.#codebase.readDocument(joinPath(folder, name)).packages;
      const declared = isMapping(manifest.workspaces) ? manifest.workspaces.packages : manifest.workspaces;
      const patterns = stringsIn([declared, listedIn('pnpm-workspace.yaml'), listedIn('lerna.json')]);
      if (patterns.length === 0) return new Map();
      const isMember = globTest(
        folder,
        patterns.map((pattern) => `${pattern.replace(/\/$/, '')}/package.json`),
      );
      const members = this.all().filter((each) => isMember(joinPath(each.folder, 'package.json')));
      return new Map(members.map((each) => [String(each.manifest.name), each]));
    });
  }
}

/** Errs towards no: a range that is not plainly this version's may be served by the registry. */
function accepts(range: string, version: string): boolean {
  if (range === '*' || range === '' || range.startsWith('workspace:')) return true;
  const major = (text: string): string | undefined => /^\^?((?:0\.)*\d+)\./.exec(text)?.[1];
  return range.replace(/^[~^]/, '') === version || (range.startsWith('^') && major(range) === major(version));
}
