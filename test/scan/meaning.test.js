import { expect, test } from 'vitest';
import { places, project } from '../helpers/project.js';
import { check, expectMatches, fixed } from '../helpers/rules.js';

const flow = { from: 'source()', to: { pattern: 'sink($X)', focus: 'X' } };

test.each([
  ['javascript', 'class Form {\n  get /* raw */ text () { return source(); }\n  send() { sink(«this.text»); }\n}'],
  ['javascript', 'function main() { const [ok, err] = source(); sink(«ok»); sink(«err»); }'],
  ['python', 'def main():\n    data, err = source()\n    sink(«err»)\n'],
  ['go', 'package m\nfunc main() { data, err := source(); sink(«data»); sink(err) }'],
])('a flow depends on no spelling, but for the status beside a result in Go: %s %j', (language, code) =>
  expectMatches({ language, flow }, code),
);

test('a comprehension does not see the names of its class', () =>
  expectMatches(
    { language: 'python', pattern: 'json.loads($A)' },
    'import json\nclass Row:\n    json = None\n    own = json.loads(a)\n    all = [«json.loads(b)» for b in c]\n',
  ));

test('a variable that a callback changes is no constant', () =>
  expectMatches(
    { language: 'javascript', pattern: 'wait(0)' },
    'function f() { let n = 0; on(() => n++); wait(n); }\nfunction g() { let n = 0; «wait(n)»; }',
  ));

test('a relative import counts under its full name', async () => {
  const repo = project({
    'app/__init__.py': '',
    'app/db/__init__.py': '',
    'app/db/a.py': 'from .. import log\nlog.f()\n',
  });
  expect(places(await check(repo.plugin({ language: 'python', pattern: 'app.log.f()' })))).toEqual([
    'rule app/db/a.py:2',
  ]);
});

test('utility rules that lead to each other without end are refused, and other rules run', async () => {
  const utils = { up: { inside: { matches: 'down' } }, down: { kind: 'arguments', has: { matches: 'up' } } };
  const repo = project({ 'a.js': 'run(a);' }).plugin({ id: 'sound', language: 'javascript', pattern: 'run($A)' });
  repo.plugin({ language: 'javascript', utils, rule: { kind: 'identifier', matches: 'up' } });
  expect((await check(repo)).findings.map(({ id }) => id).sort()).toEqual([expect.stringMatching(/^Plugin/), 'sound']);
});

test('a transformed capture keeps the indentation of its lines', async () => {
  const transform = { NEW: { replace: { source: '$ALL', replace: 'old', by: 'neo' } } };
  const rule = {
    language: 'python',
    rule: { kind: 'if_statement', pattern: '$ALL', regex: 'old' },
    transform,
    fix: '$NEW',
  };
  const code = (name) => `def f():\n    if ${name}:\n        a()\n        b()\n`;
  expect((await fixed(rule, code('old'))).text).toBe(code('neo'));
});
