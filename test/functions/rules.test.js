import { expect, test } from 'vitest';
import { places, project } from '../helpers/project.js';

const service = () =>
  project({
    'app.py': 'from work import step\n@app.get("/a")\ndef route():\n  step()\n',
    'work.py': 'from wait import pause\ndef step():\n  pass\n',
    'wait.py': 'import time\ndef pause():\n  time.sleep(1)\n  raise KeyError()\n',
  });
const LINKED = { 'work.py': 'from wait import pause\ndef step():\n  pause()\n' };

test('reached_from follows an edit in the middle of the path, when cached and when staged', () => {
  const repo = service().plugin({ pattern: 'time.sleep($$$)', language: 'python', reached_from: 'route' }).commit();
  expect(places(repo.health('--only', 'rule'))).toEqual([]);
  repo.write(LINKED).sh('git add -A');
  for (const flags of [[], ['--staged']]) {
    const report = repo.health('--only', 'rule', ...flags);
    expect(places(report)).toEqual(['rule wait.py:3']);
    expect(report.findings[0].trace.map(({ file }) => file)).toEqual(
      expect.arrayContaining(['app.py', 'work.py', 'wait.py']),
    );
  }
  expect(repo.forge('rules', 'rule').stdout).toMatch(/reached_from +route/);
});

test.each([
  [{}, ['rule app.py:3']],
  [{ allow: ['LookupError'] }, []],
  [{ deny: ['OSError'] }, []],
])('escapes: %j', (escapes, expected) => {
  expect(places(service().write(LINKED).plugin({ escapes }).health('--only', 'rule'))).toEqual(expected);
});

test.each([
  [{ max_params: 1 }, [2]],
  [{ max_complexity: 2 }, [2]],
  [{ max_lines: 1 }, [2]],
  [{ documented: true }, [5]],
  [{ tested: true }, [5]],
])('function: %j', (conditions, lines) => {
  const repo = project({
    'a.ts':
      '/** A. */\nexport function a(x, y) {\n  return x ? x && y : y;\n}\nexport function b() {}\nfunction c() {}\n',
    'a.test.ts': "import { a } from './a';\ntest('a', () => a());\n",
  }).plugin({ function: conditions, include: 'a.ts' });
  expect(places(repo.health('--only', 'rule'))).toEqual(lines.map((line) => `rule a.ts:${line}`));
});

test.each([
  [
    {
      'index.ts':
        'class A { used() {} dead() {} toString() {} }\nnew A().used();\nString.prototype.x = function () {};\nexport function open() {}',
    },
    ['A.dead'],
  ],
  [
    {
      'index.js':
        "import pack from 'pack';\nclass P { apply() {} }\nclass H { onOpen() {} dead() {} }\npack({ plugins: [new P()] });\nnew H()[`on${x}`]();",
    },
    ['H.dead'],
  ],
  [{ 'a.js': 'function shared() {}\nfunction dead() { dead(); }', 'b.js': 'shared();' }, ['dead']],
  [
    { 'main.py': 'def _dead(): pass\n@hook\ndef _kept(): pass\nclass V(Base):\n  def get(self): pass\nV()\n' },
    ['_dead'],
  ],
  [
    {
      'go.mod': 'module m\n',
      'main.go': 'package main\nfunc main() { run(used) }\nfunc used() {}\nfunc dead() {}\nfunc init() {}\n',
    },
    ['dead'],
  ],
  [
    {
      'Cargo.toml': '[package]\nname = "a"\n',
      'src/main.rs': 'fn main() { println!("{}", used()); }\nfn used() {}\nfn dead() {}\n',
    },
    ['dead'],
  ],
])('dead_function: %j', (files, expected) => {
  const repo = project(files);
  expect(repo.health().findings.filter(({ id }) => id === 'dead_function')).toEqual([]);
  expect(repo.health('--only', 'dead_function').findings.map(({ match }) => match)).toEqual(expected);
});
