import { ensure } from '../../../support/collections.ts';
import type { FileTree } from '../../../support/file-tree.ts';
import { isWithin, leavesRoot } from '../../../support/files.ts';
import { below, foldersAbove, joinPath } from '../../../support/paths.ts';
import type { Found, Layout, SearchRoot } from './layout.ts';
import { STANDARD_LIBRARY } from './stdlib.ts';

const MOST_GUESSES = 20;

/** How far a dotted name leads. */
export interface Trail {
  /** The modules on the way, outermost first. */
  steps: Found[];
  last: Found;
  /** The parts of the name that lead nowhere. */
  rest: string[];
  /** Python could find another module of that name first. */
  unsure: boolean;
}

/** Follows dotted names as Python's import system would, without knowing `sys.path`. */
export class Finder {
  readonly #tree: FileTree;
  readonly #layout: Layout;
  readonly #trails = new Map<string, Trail | undefined>();

  constructor(tree: FileTree, layout: Layout) {
    this.#tree = tree;
    this.#layout = layout;
  }

  /** Undefined if the name is not one of the project. `importer` is the name of a file in `folder`. */
  follow(dotted: string, folder: string, importer = ''): Trail | undefined {
    // A script named like the package that it imports does not mean itself.
    const skipsOwn = importer === `${dotted.split('.', 1)[0]}.py`;
    return ensure(this.#trails, `${folder}\0${dotted}\0${skipsOwn}`, () => {
      const dots = /^\.*/.exec(dotted)?.[0].length ?? 0;
      const parts = dotted.split('.').filter(Boolean);
      if (dots === 0) return this.#search(parts, folder, skipsOwn);
      const base = joinPath(folder, '../'.repeat(dots - 1));
      if (leavesRoot(base)) return undefined;
      const found = this.#layout.at(base);
      return this.descend(found?.isPackage ? found : { path: base, files: [], isPackage: true }, parts);
    });
  }

  /** Where an absolute name may lead once the code has changed `sys.path`. */
  guess(dotted: string): Trail[] {
    const [top = '', ...parts] = dotted.split('.');
    if (STANDARD_LIBRARY.has(top)) return [];
    return this.#layout
      .homesOf(top)
      .slice(0, MOST_GUESSES)
      .flatMap((home) => {
        const found = this.#layout.at(joinPath(home, top));
        return found ? [{ ...this.descend(found, parts), unsure: true }] : [];
      });
  }

  descend(start: Found, parts: readonly string[]): Trail {
    const steps = [start];
    let last = start;
    for (const part of parts) {
      const inner = last.isPackage ? this.#layout.at(joinPath(last.path, part)) : undefined;
      if (!inner) break;
      steps.push(inner);
      last = inner;
    }
    return { steps, last, rest: parts.slice(steps.length - 1), unsure: false };
  }

  /** The name by which an absolute import would reach a module. */
  absoluteName({ path }: Found): string {
    const root = foldersAbove(path).find((folder) => !this.#layout.isRegular(folder)) ?? '';
    return below(root, path).replaceAll('/', '.');
  }

  #search([top = '', ...parts]: string[], folder: string, skipsOwn: boolean): Trail | undefined {
    let best: Trail | undefined;
    for (const root of this.#layout.rootsFor(folder)) {
      const found = skipsOwn && root.folder === folder ? undefined : this.#layout.at(joinPath(root.folder, top));
      if (!found) continue;
      const isSure = this.#isOnPath(root, found, folder, top);
      const trail = { ...this.descend(found, parts), unsure: !isSure || STANDARD_LIBRARY.has(top) };
      const isComplete = trail.rest.length === 0;
      const isBare = trail.steps.every(({ files }) => files.length === 0);
      if (STANDARD_LIBRARY.has(top) && !(isSure && root.declared && found.files.length > 0)) continue;
      // A folder that merely has the name, such as `docker/`, loses to any installed package.
      const holdsPython = (): boolean => this.#tree.filesUnder(found.path).some((file) => file.endsWith('.py'));
      if (isBare && !(isComplete ? holdsPython() : this.#layout.isWholePackage(found.path))) continue;
      if (isComplete && trail.last.files.length > 0) return best ? { ...trail, unsure: true } : trail;
      if (!best || trail.rest.length < best.rest.length) best = trail;
    }
    return best;
  }

  /** Whether it is safe to say that code in `folder` finds this module, and not an installed one of its name. */
  #isOnPath(root: SearchRoot, found: Found, folder: string, top: string): boolean {
    const layout = this.#layout;
    if (layout.isImportedByName(root.folder) || (root.folder !== '' && layout.isRegular(root.folder))) return false;
    const isOwn =
      isWithin(found.path, folder) ||
      root.folder === folder ||
      (isWithin(root.folder, folder) && layout.listsRequirements(root.folder));
    return root.declared || (isOwn && !layout.build.requires(top));
  }
}
