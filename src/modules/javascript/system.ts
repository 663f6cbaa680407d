import { isBuiltin } from 'node:module';
import { groupBy, lazy } from '../../support/collections.ts';
import { isWritten } from '../facts.ts';
import type { ModuleSystem } from '../module-system.ts';
import { conventionsOf } from './entries/conventions.ts';
import { livenessOf } from './entries/entry-points.ts';
import { guessImports } from './read/mentions.ts';
import { bundlerAliases } from './resolve/bundler-aliases.ts';
import { linkerOf } from './resolve/linker.ts';
import type { NpmProject } from './resolve/npm-project.ts';
import { Packages } from './resolve/packages.ts';
import { packageNameOf } from './resolve/subpaths.ts';
import { Tsconfigs } from './resolve/tsconfigs.ts';

const TEST =
  /(?:^|\/)(?:__tests?__|tests?|specs?|e2e)\/|(?:[._-](?:test|spec)|\.(?:cy|e2e|test-d|tst)|(?:^|\/)tests?)\.\w+$/;

export const JAVASCRIPT_MODULES: ModuleSystem = {
  separator: '/',
  forbidsCycles: true,
  defaultName: 'default',
  isTest: (path) => TEST.test(path),
  // `fs` and `node:fs` are one module, and so are `fs/*` and `node:fs/*`.
  canonicalName: (name) => (isBuiltin(name.replace(/\/.*/, '')) && !name.startsWith('node:') ? `node:${name}` : name),
  guessImports,
  symbols: {
    kinds: {
      function_declaration: 'function',
      generator_function_declaration: 'function',
      function_signature: 'function',
      class_declaration: 'class',
      abstract_class_declaration: 'class',
      method_definition: 'method',
      interface_declaration: 'interface',
      type_alias_declaration: 'type',
      enum_declaration: 'enum',
      internal_module: 'namespace',
      variable_declarator: 'variable',
    },
    bodies: [
      'function_expression',
      'generator_function',
      'arrow_function',
      'object',
      'for_statement',
      'for_in_statement',
      'if_statement',
      'try_statement',
    ],
  },
  open(codebase) {
    const packages = new Packages(codebase);
    const specifiers = lazy(() => {
      const written = [...codebase.modules.values()].flatMap(({ imports }) => imports.filter(isWritten));
      const deep = new Set(written.map(({ from }) => from).filter((from) => /^\w.*\//.test(from)));
      return groupBy([...deep], packageNameOf);
    });
    const project: NpmProject = {
      ...codebase,
      packages,
      tsconfigs: new Tsconfigs(codebase, packages),
      conventionsIn: conventionsOf(codebase, packages),
      aliasesIn: bundlerAliases(codebase),
      specifiersUnder: (top) => specifiers().get(top) ?? [],
    };
    const { link, mayBeOwn } = linkerOf(project);
    const importsOf = (page: string, text: string): string[] =>
      guessImports(text).flatMap((fact) => link(page, fact).flatMap(({ targets }) => targets));
    return { link, mayBeOwn, liveness: livenessOf(project, importsOf) };
  },
};
