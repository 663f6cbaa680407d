// Comments, line breaks and unrelated functions change no finding, call or exception, in any of the five languages.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { loadAll } from 'js-yaml';
import { expect, test } from 'vitest';
import { parse, syntaxErrors } from '../../src/syntax/ast-grep.ts';
import { grammarOfPath } from '../../src/syntax/table.ts';
import { PACKAGE_ROOT, project } from '../helpers/project.js';
import { apply, REWRITES } from './rewrites.js';

const EXTENSIONS = { typescript: 'ts', javascript: 'js', python: 'py', go: 'go', rust: 'rs' };
const PACKS = readdirSync(join(PACKAGE_ROOT, 'rules')).flatMap((name) => name.match(/^\w+(?=\.yaml$)/) ?? []);
const RULES = PACKS.flatMap((pack) => loadAll(readFileSync(join(PACKAGE_ROOT, `rules/${pack}.yaml`), 'utf8')));
const SAMPLE = join(PACKAGE_ROOT, 'test/fixtures/shop');
const TEAM = { plugins: PACKS.map((pack) => ({ pack })), health_checks: { enabled_checks: ['dead_function'] } };

const isSource = (path) => Object.values(EXTENSIONS).includes(path.split('.').at(-1));
const parses = (path, text) => syntaxErrors(parse(grammarOfPath(path), text), grammarOfPath(path)).length === 0;

/** The packs' examples, each as a file, but for those of rules about text. */
function examples() {
  const files = RULES.flatMap(({ id, language, regex, examples: { valid = [], invalid = [] } }) =>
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

/** The files as they are, and after each rewrite: of every gap at once, and of a seeded third of them. */
function variantsOf(files) {
  const dice = fc.sample(fc.nat(2), { seed: 1, numRuns: 5000, unbiased: true });
  let thrown = 0;
  const choices = [() => true, () => dice[thrown++ % dice.length] === 0];
  const rewrites = Object.entries(REWRITES).flatMap(([kind, rewrite]) =>
    choices.slice(0, kind === 'functions below' ? 1 : 2).map((isChosen) => ({ kind, rewrite, isChosen })),
  );
  return [{ rewrite: () => [] }, ...rewrites].map(({ kind, rewrite, isChosen }) => ({
    kind,
    files: new Map(
      Object.entries(files).map(([path, text]) => [
        path,
        { ...apply(text, isSource(path) ? rewrite(path, text, isChosen) : []), length: text.length },
      ]),
    ),
  }));
}

const textsOf = ({ files }, folder = '') => [...files].map(([path, { text }]) => [folder + path, text]);
const ask = (repo, ...args) => JSON.parse(repo.forge(...args, '--format', 'json').stdout);
const fact = (kind, file, detail) => ({
  name: `${kind} in .${file.split('.').at(-1)}`,
  text: `${kind} ${file} ${detail}`,
});

/** What a report says of the files in a folder, with places as offsets in the original ones. */
function findingsIn({ findings, notices }, { files }, folder = '') {
  const own = (list) =>
    list.flatMap(({ file = folder, ...rest }) =>
      file.startsWith(folder) ? { ...rest, file: file.slice(folder.length) } : [],
    );
  return [
    ...own(findings).flatMap(({ id, file, line, column }) => {
      const offset = files.get(file)?.originOf(line, column);
      return offset === files.get(file)?.length ? [] : fact(id, file, offset);
    }),
    ...own(notices).map(({ code, file }) => fact(code, file, '')),
  ];
}

/** The examples know nothing of each other, so one run takes all their variants. */
function factsAboutExamples(variants) {
  const texts = variants.flatMap((variant, at) => textsOf(variant, `${at}/`));
  const repo = project({ ...Object.fromEntries(texts), '.forge/team.yml': TEAM });
  const report = ask(repo, 'health', ...RULES.flatMap(({ id }) => ['--only', id]));
  return variants.map((variant, at) => findingsIn(report, variant, `${at}/`));
}

function factsAboutProject(variants) {
  const repo = project({ '.forge/team.yml': TEAM });
  return variants.map((variant) => {
    repo.write(Object.fromEntries(textsOf(variant)));
    const { calls, functions } = ask(repo, 'calls');
    return [
      ...findingsIn(ask(repo, 'health'), variant),
      ...calls.map(({ file, from, to, possible }) => fact('call', file, `${from} ${to} ${possible}`)),
      ...functions.flatMap(({ file, id, entry }) => (entry ? fact('entry point', file, `${id} ${entry.label}`) : [])),
      ...ask(repo, 'raises').functions.flatMap(({ file, id, raises }) =>
        raises.map(({ type }) => fact('exception', file, `${id} ${type}`)),
      ),
    ];
  });
}

test('rewriting changes nothing', { timeout: 180_000 }, () => {
  const failures = new Map();
  const only = (ours, theirs) => ours.filter(({ text }) => !theirs.some((other) => other.text === text));
  for (const [variants, factsAbout] of [
    [variantsOf(examples()), factsAboutExamples],
    [variantsOf(sample()), factsAboutProject],
  ]) {
    const [before, ...afters] = factsAbout(variants);
    expect(before.length).toBeGreaterThan(60);
    expect(before.filter(({ name }) => /^Plugin|^syntax-error/.test(name))).toEqual([]);
    for (const [at, after] of afters.entries()) {
      const { kind } = variants[at + 1];
      for (const { name, text } of only(before, after)) failures.set(`${kind}: ${name}`, `lost ${text}`);
      for (const { name, text } of only(after, before)) failures.set(`${kind}: ${name}`, `gained ${text}`);
    }
  }
  expect(Object.fromEntries(failures)).toEqual({});
});
