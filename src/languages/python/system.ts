import type { ModuleSystem } from '../module-system.ts';
import { livenessOf } from './entry-points.ts';
import { Layout } from './layout.ts';
import { PythonLinker } from './linker.ts';
import { guessImports } from './read-module.ts';

export const PYTHON_MODULES: ModuleSystem = {
  separator: '.',
  forbidsCycles: true,
  isTest: (path) => /(?:^|\/)(?:tests?\/|(?:test_[^/]*|[^/]*_test|tests|conftest)\.py$)/.test(path),
  guessImports,
  symbols: {
    kinds: { function_definition: 'function', class_definition: 'class', assignment: 'variable' },
    bodies: [],
    isPublic: (name) => !name.startsWith('_'),
  },
  open(codebase) {
    const layout = new Layout(codebase);
    const linker = new PythonLinker(codebase, layout);
    return { link: (path, fact) => linker.link(path, fact), liveness: livenessOf(codebase, layout, linker) };
  },
};
