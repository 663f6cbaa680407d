import { expect, test } from 'vitest';
import { cases, lines } from '../helpers/graph-cases.js';
import { places, project } from '../helpers/project.js';

const back = (code, more = {}) => ({
  'a.ts': lines("import './b';", 'export class A {}', 'export interface I {}'),
  'b.ts': code,
  ...more,
});

cases(['circular_dependency'], {
  'a value': [back("import { A } from './a';\nnew A();"), 'a.ts:1'],
  'a name that is never used': [back("import { A } from './a';"), 'a.ts:1'],
  'a class that is extended': [back("import { A } from './a';\nclass B extends A {}"), 'a.ts:1'],
  'a re-export': [back("export * from './a';"), 'a.ts:1'],
  'require at the top, also in a function that is called at once': [back("(() => { require('./a'); })();"), 'a.ts:1'],
  'require in a function, and import()': [back("function f() { require('./a'); }\nawait import('./a');")],
  'type modifiers': [back("import { type A } from './a';\nexport type { I } from './a';")],
  'an interface imported without a modifier, through a barrel': [
    back("import { I } from './c';", { 'c.ts': "export { I } from './a';" }),
  ],
  'a class that is used only as a type': [back("import { A } from './a';\nexport const f = (a: A): A[] => [a, x.A];")],
  'the same where the compiler keeps imports': [
    back("import { A } from './a';\nlet a: A;", {
      'tsconfig.json': { compilerOptions: { verbatimModuleSyntax: true } },
    }),
    'a.ts:1',
  ],
  'the same where decorators may need it': [
    back("import { A } from './a';\n@Injectable()\nclass B { constructor(a: A) {} }"),
    'a.ts:1',
  ],
  'declaration files': [{ 'a.d.ts': "import './b';", 'b.d.ts': "import './a';" }],
  'a file that imports itself': [{ 'a.ts': "import './a';" }, 'a.ts:1'],
  'two groups, one of which imports the other': [
    {
      'a.ts': "import './c';\nimport './b';",
      'b.ts': "import './a';",
      'c.ts': "import './d';",
      'd.ts': "import './c';",
    },
    'a.ts:2',
    'c.ts:1',
  ],
});

test('the message spells out a shortest cycle', () => {
  const files = { 'a.ts': "import './b';\nimport './c';", 'b.ts': "import './c';", 'c.ts': "import './a';" };
  expect(project(files).health().findings).toMatchObject([
    {
      file: 'a.ts',
      line: 2,
      match: "import './c';",
      message: 'Import cycle: a.ts → c.ts → a.ts. In all, 3 files import each other.',
    },
  ]);
});

test('--staged reports a cycle that a staged file closes elsewhere', () => {
  const repository = project({ 'a.ts': "import './b';", 'b.ts': '' }).commit();
  repository.write({ 'b.ts': "import './a';" }).sh('git add -A');
  expect(places(repository.health('--staged'))).toEqual(['circular_dependency a.ts:1']);
});
