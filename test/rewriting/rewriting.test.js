// Comments, line breaks and unrelated functions change no finding, call or exception, in any of the five languages.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { loadAll } from 'js-yaml';
import { expect, test } from 'vitest';
import { parse, syntaxErrors } from '../../src/syntax/ast-grep.ts';
import { grammarOfPath } from '../../src/syntax/table.ts';
import { PACKAGE_ROOT, project } from '../helpers/project.js';
import { KNOWN } from './known.js';
import { apply, REWRITES } from './rewrites.js';

const EXTENSIONS = { typescript: 'ts', javascript: 'js', python: 'py', go: 'go', rust: 'rs' };
const PACKS = readdirSync(join(PACKAGE_ROOT, 'rules')).flatMap((name) => name.match(/^\w+(?=\.yaml$)/) ?? []);
const SAMPLE = join(PACKAGE_ROOT, 'test/fixtures/shop');
const TEAM = { plugins: PACKS.map((pack) => ({ pack })), health_checks: { enabled_checks: ['dead_function'] } };

const isSource = (path) => Object.values(EXTENSIONS).includes(path.split('.').at(-1));
const parses = (path, text) => syntaxErrors(parse(grammarOfPath(path), text), grammarOfPath(path)).length === 0;

/** The packs' examples, each as a file, but for those of rules about text. */
function examples() {
  const rules = PACKS.flatMap((pack) => loadAll(readFileSync(join(PACKAGE_ROOT, `rules/${pack}.yaml`), 'utf8')));
  const files = rules.flatMap(({ id, language, regex, examples: { valid = [], invalid = [] } }) =>
    (regex ? [] : [valid, invalid].flat()).map((example, at) => {
      const name = example.file?.split('/').at(-1) ?? `a.${EXTENSIONS[[language].flat()[0]]}`;
      return [`${id}/${at}/${name}`, `${example.code ?? example}\n`];
    }),
  );
  return Object.fromEntries(files.filter(([path, text]) => isSource(path) && parses(path, text)));
}

function sample() {
  const entries = readdirSync(SAMPLE, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = entries.map(({ parentPath, name }) => join(parentPath, name).slice(SAMPLE.length + 1));
  return Object.fromEntries(paths.sort().map((path) => [path, readFileSync(join(SAMPLE, path), 'utf8')]));
}

/** What Forge says of the rewritten files, with places as offsets in the original ones. */
function factsAbout(files, isWhole, rewrite = () => []) {
  const rewritten = Object.entries(files).map(([path, text]) => [
    path,
    apply(text, isSource(path) ? rewrite(path, text) : []),
  ]);
  const byPath = new Map(rewritten);
  const repo = project({
    ...Object.fromEntries(rewritten.map(([path, { text }]) => [path, text])),
    '.forge/team.yml': TEAM,
  });
  const ask = (...args) => JSON.parse(repo.forge(...args, '--format', 'json', '--no-cache').stdout);
  const fact = (kind, file, detail) => ({
    name: `${kind} in .${file.split('.').at(-1)}`,
    text: `${kind} ${file} ${detail}`,
  });
  const { findings, notices } = ask(
    'health',
    ...(isWhole ? [] : PACKS.flatMap((pack) => ['--plugin', join(PACKAGE_ROOT, `rules/${pack}.yaml`)])),
  );
  const facts = [
    ...findings.flatMap(({ id, file, line, column }) => {
      const offset = byPath.get(file)?.originOf(line, column);
      return offset === files[file]?.length ? [] : fact(id, file, offset);
    }),
    ...notices.map(({ code, file = '' }) => fact(code, file, '')),
  ];
  if (!isWhole) return facts;
  const { calls, functions } = ask('calls');
  return [
    ...facts,
    ...calls.map(({ file, from, to, possible }) => fact('call', file, `${from} ${to} ${possible}`)),
    ...functions.flatMap(({ file, id, entry }) => (entry ? fact('entry point', file, `${id} ${entry.label}`) : [])),
    ...ask('raises').functions.flatMap(({ file, id, raises }) =>
      raises.map(({ type }) => fact('exception', file, `${id} ${type}`)),
    ),
  ];
}

test('rewriting changes nothing that is not known', { timeout: 180_000 }, () => {
  const failures = new Map();
  for (const [files, isWhole] of [
    [examples(), false],
    [sample(), true],
  ]) {
    const before = factsAbout(files, isWhole);
    expect(before.length).toBeGreaterThan(60);
    expect(before.filter(({ name }) => /^Plugin|^syntax-error/.test(name))).toEqual([]);
    for (const [kind, rewrite] of Object.entries(REWRITES)) {
      // Every gap at once, and then a seeded third of them.
      const dice = fc.sample(fc.nat(2), { seed: 1, numRuns: 5000, unbiased: true });
      let thrown = 0;
      const choices = kind === 'functions below' ? [undefined] : [() => true, () => dice[thrown++ % dice.length] === 0];
      for (const isChosen of choices)
        compare(
          kind,
          before,
          factsAbout(files, isWhole, (path, text) => rewrite(path, text, isChosen)),
        );
    }
  }
  function compare(kind, before, after) {
    const only = (ours, theirs) => ours.filter(({ text }) => !theirs.some((other) => other.text === text));
    for (const { name, text } of only(before, after)) failures.set(`${kind}: ${name}`, `lost ${text}`);
    for (const { name, text } of only(after, before)) failures.set(`${kind}: ${name}`, `gained ${text}`);
  }
  expect(Object.fromEntries([...failures].filter(([name]) => !KNOWN.includes(name)))).toEqual({});
  expect(
    KNOWN.filter((name) => !failures.has(name)),
    'These pass now. Take them off the list.',
  ).toEqual([]);
});
