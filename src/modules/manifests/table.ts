import { cargoDependencies } from './cargo.ts';
import type { Dependency, ManifestFile } from './dependency.ts';
import { parseGoManifest } from './go.ts';
import { npmDependencies } from './npm.ts';
import { normalisedDistribution, pyprojectDependencies } from './python.ts';

export interface Manifest {
  languages: readonly string[];
  /** Those needed in production. Throws if the text does not parse. */
  dependencies(file: ManifestFile): Dependency[];
  /** Maps the spellings that the registry takes for one name to one. */
  normalise(name: string): string;
}

const asItIs = (name: string): string => name;

export const MANIFESTS: ReadonlyMap<string, Manifest> = new Map<string, Manifest>([
  ['package.json', { languages: ['typescript', 'javascript'], dependencies: npmDependencies, normalise: asItIs }],
  ['pyproject.toml', { languages: ['python'], dependencies: pyprojectDependencies, normalise: normalisedDistribution }],
  [
    'Cargo.toml',
    { languages: ['rust'], dependencies: cargoDependencies, normalise: (name) => name.replaceAll('_', '-') },
  ],
  [
    'go.mod',
    {
      languages: ['go'],
      // An indirect requirement is some dependency's choice, not this module's.
      dependencies: ({ text }) => parseGoManifest(text, '').requires.filter(({ isIndirect }) => !isIndirect),
      normalise: asItIs,
    },
  ],
]);
