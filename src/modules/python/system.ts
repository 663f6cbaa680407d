import type { ModuleSystem } from '../module-system.ts';
import { livenessOf } from './entries/entry-points.ts';
import { guessImports } from './read/read-module.ts';
import { Finder } from './resolve/finder.ts';
import { Layout } from './resolve/layout.ts';
import { linkerOf } from './resolve/linker.ts';

export const PYTHON_MODULES: ModuleSystem = {
  separator: '.',
  forbidsCycles: true,
  isTest: (path) =>
    /(?:^|\/)(?:(?:\w+_)?tests(?:_\w+)?\/|test\/|(?:test_[^/]*|[^/]*_test|tests|conftest)\.py$)/.test(path),
  guessImports,
  symbols: {
    kinds: { function_definition: 'function', class_definition: 'class', assignment: 'variable' },
    bodies: [],
    isPublic: (name) => !name.startsWith('_'),
  },
  open(codebase) {
    const layout = new Layout(codebase);
    const finder = new Finder(codebase.tree, layout);
    return { link: linkerOf(codebase, layout, finder), liveness: livenessOf(codebase, layout, finder) };
  },
};
