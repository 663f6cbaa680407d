import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadAll } from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { PACKAGE_ROOT, places, project } from './helpers/project.js';

const PREFIXES = {
  go: 'go-',
  injection: 'inj-',
  privacy: 'priv-',
  python: 'py-',
  rust: 'rs-',
  security: 'sec-',
  typescript: 'ts-',
};

const read = (path) => readFileSync(join(PACKAGE_ROOT, path), 'utf8');
const rulesOf = (pack) => loadAll(read(`rules/${pack}.yaml`));
const withPacks = (packs, files) =>
  project({ '.forge/team.yml': { plugins: packs.map((pack) => ({ pack })) }, ...files });

test('every pack is tested here', () => {
  expect(readdirSync(join(PACKAGE_ROOT, 'rules')).sort()).toEqual(Object.keys(PREFIXES).map((pack) => `${pack}.yaml`));
});

describe.each(Object.entries(PREFIXES))('the %s pack', (pack, prefix) => {
  const rules = rulesOf(pack);

  test('loads all its rules with no notice', () => {
    const { stdout, stderr } = withPacks([pack]).forge('rules', '--format', 'json');
    const loaded = JSON.parse(stdout).filter(({ origin }) => origin === `pack ${pack}`);
    expect(loaded.map(({ id }) => id).sort()).toEqual(rules.map(({ id }) => id).sort());
    expect(stderr).toBe('');
  });

  test('passes its examples', () => {
    const { status, stdout, stderr } = project().forge('test', join(PACKAGE_ROOT, `rules/${pack}.yaml`));
    const total = rules.flatMap(({ examples }) => [...examples.valid, ...examples.invalid]).length;
    expect(stdout).toContain(`${total} passed, 0 failed`);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  });

  test.each(rules)('$id says why and what to do, and has examples', (rule) => {
    expect(rule.id).toMatch(new RegExp(`^${prefix}`));
    expect(rule.description).toMatch(/\.$/);
    expect(rule.suggestion).toMatch(/\.$/);
    expect(rule.examples.valid.length).toBeGreaterThan(0);
    expect(rule.examples.invalid.length).toBeGreaterThan(0);
    expect(rule.examples.invalid.some(({ fixed }) => typeof fixed === 'string')).toBe('fix' in rule);
    if (/security|injection|privacy/.test(pack)) expect(rule).toHaveProperty('cwe');
  });
});

const GATED = Object.keys(PREFIXES)
  .flatMap(rulesOf)
  .filter((rule) => rule.file_has);
const EXTENSIONS = { go: 'go', python: 'py', rust: 'rs', typescript: 'ts' };

test.each(GATED)('the file_has of $id hides nothing when its examples are laid out otherwise', (rule) => {
  const { examples, file_has, include, exclude, ...open } = rule;
  const language = [rule.language].flat()[0];
  const breaks = [' ', '\n', language === 'python' ? '  # see: a; b:\n' : ' // see: a; b\n'];
  const variants = examples.invalid
    .filter((example) => (example.language ?? language) === language)
    .map((example) => example.code ?? example)
    .flatMap((code) =>
      [...code.matchAll(/(?<=[(,=]) ?(?![=>])|(?<=\bor) |(?<=[(,=].*)(?=\))/g)].flatMap(({ index }) =>
        breaks.map((each) => code.slice(0, index) + each + code.slice(index)),
      ),
    );
  const files = Object.fromEntries(variants.map((code, at) => [`v${at}.${EXTENSIONS[language]}`, `${code}\n`]));
  const report = project(files)
    .write({ '.forge/plugins/open.yaml': open, '.forge/plugins/gated.yaml': { ...open, id: 'gated', file_has } })
    .health('--only', rule.id, '--only', 'gated');
  const broken = report.notices.map(({ file }) => file);
  const found = (wanted) =>
    report.findings.filter(({ id, file }) => id === wanted && !broken.includes(file)).map(({ file }) => files[file]);
  expect(found(rule.id).length).toBeGreaterThan(0);
  expect(found('gated')).toEqual(found(rule.id));
});

test('the packs run together, each on its own languages', () => {
  const report = withPacks(Object.keys(PREFIXES), {
    'a.go': 'package a\n\nfunc f() { time.Sleep(5) }\n',
    'a.js': 'debugger;\n',
    'a.py': 'breakpoint()\n',
    'a.rs': 'fn f() { dbg!(1); }\n',
    'a.tsx': 'debugger;\n',
  }).health();
  expect(places(report)).toEqual([
    'go-duration-without-unit a.go:3',
    'ts-debugger a.js:1',
    'py-breakpoint a.py:1',
    'rs-dbg a.rs:1',
    'ts-debugger a.tsx:1',
  ]);
  expect(report.notices).toEqual([]);
});

test('the rules that follow values work on threads', () => {
  const report = withPacks(['injection', 'privacy'], {
    'a.py': '@app.route("/<name>")\ndef run(name):\n    os.system(name)\n',
    'a.ts': 'console.log(password);\n',
  }).health('--jobs', '2', '--only', 'inj-shell', '--only', 'priv-log');
  expect(places(report)).toEqual(['inj-shell a.py:3', 'priv-log a.ts:1']);
});

test('a report does not show the secrets that it finds', () => {
  const secret = 'NotASecret'.repeat(7);
  const report = withPacks(['security'], {
    'deploy.env': `TOKEN=ghp_${secret.slice(0, 36)}\n`,
    'deploy.pem': `-----BEGIN PRIVATE KEY-----\n${secret}\n`,
  }).health();
  expect(places(report)).toEqual(['sec-access-token deploy.env:1', 'sec-private-key deploy.pem:1']);
  expect(JSON.stringify(report)).not.toContain('NotASecret');
});

test('docs/packs.md is what scripts/pack-docs.mjs generates', () => {
  const { stdout } = project().run(process.execPath, [join(PACKAGE_ROOT, 'scripts/pack-docs.mjs'), '--stdout']);
  expect(read('docs/packs.md')).toBe(stdout);
});
