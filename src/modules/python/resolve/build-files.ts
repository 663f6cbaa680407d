import type { Workspace } from '../../../model/workspace.ts';
import { ensure, lazy } from '../../../support/collections.ts';
import { readText } from '../../../support/encoding.ts';

const BUILD_FILE =
  /(?:^|\/)(?:pyproject\.toml|setup\.(?:py|cfg)|build\.py|meson\.build|CMakeLists\.txt|Cargo\.toml|Pipfile|requirements[^/]*\.(?:txt|in))$/;

/** What the build files of a project hint at. Some of them are programs, so all are only searched as text. */
export class BuildFiles {
  readonly #text: () => string;
  readonly #listed = new Map<string, boolean>();

  constructor(workspace: Workspace) {
    this.#text = lazy(() =>
      workspace.paths
        .filter((path) => BUILD_FILE.test(path))
        .map((path) => readText(workspace, path) ?? '')
        .join('\n'),
    );
  }

  /** Whether a build file names a module, as it does for compiled and generated ones. */
  builds(path: string): boolean {
    const [name = '', parent = ''] = path.split('/').reverse();
    if (!/^\w+$/.test(name + parent)) return false;
    // A script such as `shop.cli:main` names a module too, but does not build it.
    const forms = [
      `\\b${parent}[./]${name}(?:\\.\\w+)?['"]`,
      `(?:module|library|Extension)\\(\\s*['"]?${name}\\b`,
      ...(name.startsWith('_') ? [`\\b${name}\\b`] : []),
    ];
    return new RegExp(forms.join('|')).test(this.#text());
  }

  /** Whether a build file asks for a package of this name, with or without a version. */
  requires(name: string): boolean {
    return this.#lists(name, '');
  }

  /** The same, or for one that may add to it, as `acme-billing` does to `acme`. */
  requiresPartOf(name: string): boolean {
    return this.#lists(name, '(?:[-_.][\\w.-]+)?');
  }

  #lists(name: string, tail: string): boolean {
    if (!/^\w+$/.test(name)) return false;
    const requirement = `(?:^|[[,]\\s*['"])${name.replaceAll('_', '[-_]')}${tail}\\s*(?:$|['"[<>=~!;])`;
    return ensure(this.#listed, requirement, () => new RegExp(requirement, 'im').test(this.#text()));
  }
}
