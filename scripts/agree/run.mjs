// Usage: npm run agree -- [--sample N] [--seed TEXT] [--calls] [--corpus LANGUAGE]... [FOLDER...]
// Checks Forge against real parsers, and its shortcuts against a run without them, on real code. Exits 1 on a difference.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { languageCorpus } from '../../bench/corpus.mjs';
import { LANGUAGE_PATTERNS, SCRIPT_PATTERNS } from '../../bench/patterns.mjs';
import { oracleSpans, RULES, scriptSpans } from './patterns.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    sample: { type: 'string' },
    seed: { type: 'string', default: '1' },
    calls: { type: 'boolean' },
    corpus: { type: 'string', multiple: true, default: [] },
  },
});
const CLI = fileURLToPath(new URL('../../dist/cli.cjs', import.meta.url));
/** A report lists only so many findings, so files are taken in batches of this size. */
const BATCH_BYTES = 1_200_000;
const MOST_SHOWN = 15;
const home = mkdtempSync(join(tmpdir(), 'forge-agree-'));

function forge(root, flags, env = {}) {
  const options = { env: { ...process.env, ...env }, maxBuffer: 2 ** 30, encoding: 'utf8' };
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    [CLI, ...flags, '--repo', root, '--no-cache', '--format', 'json'],
    options,
  );
  if (status > 1) throw new Error(stderr);
  return JSON.parse(stdout);
}

function plugin(name, rules) {
  writeFileSync(join(home, name), rules.map((rule) => JSON.stringify(rule)).join('\n---\n'));
  return ['--plugin', join(home, name)];
}

/** A copy of the folder's source files, or of a sample that the seed chooses. */
function copyOf(folder) {
  const rank = (path) =>
    createHash('sha1')
      .update(values.seed + path)
      .digest('hex');
  const all = readdirSync(folder, { recursive: true }).filter((path) => {
    const stats = /\.(?:[cm]?[jt]sx?|py|go|rs)$/.test(path) && statSync(join(folder, path), { throwIfNoEntry: false });
    return stats?.isFile?.() && stats.size < (values.sample ? 100_000 : Infinity);
  });
  const chosen = values.sample ? all.sort((a, b) => (rank(a) < rank(b) ? -1 : 1)).slice(0, Number(values.sample)) : all;
  const root = mkdtempSync(join(home, 'code-'));
  mkdirSync(join(root, '.forge'));
  const paths = chosen.map((path) => path.replaceAll('node_modules', 'modules').replaceAll('\\', '/'));
  for (const [at, path] of paths.entries()) cpSync(join(folder, chosen[at]), join(root, path), { dereference: true });
  return { root, paths };
}

function* batchesOf(root, paths) {
  let [batch, size] = [[], 0];
  for (const path of paths) {
    const own = statSync(join(root, path)).size;
    if (size + own > BATCH_BYTES && batch.length > 0) {
      yield batch;
      [batch, size] = [[], 0];
    }
    batch.push(path);
    size += own;
  }
  if (batch.length > 0) yield batch;
}

function againstParsers(root, paths) {
  const result = { compared: 0, differences: [] };
  const flags = plugin('spans.yaml', RULES);
  for (const batch of batchesOf(
    root,
    paths.filter((path) => !path.endsWith('.rs')),
  )) {
    const { findings, notices } = forge(root, ['health', ...flags, ...batch.map((path) => join(root, path))]);
    const oracle = oracleSpans(batch.map((path) => join(root, path)));
    for (const path of batch) {
      const text = readFileSync(join(root, path), 'utf8').replace(/^\ufeff/, '');
      const truth = /\.(?:py|go)$/.test(path) ? oracle[join(root, path)] : scriptSpans(path, text);
      if (!truth) continue;
      const starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), ({ index, 0: end }) => index + end.length)];
      const offset = (line, column) => starts[line - 1] + column - 1;
      const own = findings.filter(({ file }) => file === path);
      const found = new Set(
        own.map((each) => `${each.name} ${offset(each.line, each.column)}-${offset(each.endLine, each.endColumn)}`),
      );
      const expected = new Set(truth.spans);
      result.compared += expected.size;
      const differing = [
        ...[...expected].filter((key) => !found.has(key)),
        ...[...found].filter((key) => !expected.has(key)),
      ];
      const notice = notices.find(({ file }) => file === path);
      for (const key of differing) {
        const [start, end] = key.split(' ')[1].split('-').map(Number);
        if (truth.excused.some((span) => span.start <= start && end <= span.end)) continue;
        const what = `${found.has(key) ? 'only Forge' : 'only the parser'} has the ${key.split(' ')[0]}`;
        const line = starts.findLastIndex((at) => at <= start) + 1;
        result.differences.push(
          `${path}:${line}: ${what} ${JSON.stringify(text.slice(start, end).slice(0, 80))}${notice ? ` (${notice.code})` : ''}`,
        );
      }
    }
  }
  return result;
}

function againstExhaustive(root) {
  const rules = (language, patterns) =>
    patterns.map((pattern, at) => ({ id: `${language}-${at}`, name: pattern, severity: 'P3', language, pattern }));
  plugin(
    'ordinary.yaml',
    [
      ...rules('typescript,javascript', SCRIPT_PATTERNS),
      ...['python', 'go', 'rust'].flatMap((language) => rules(language, LANGUAGE_PATTERNS[language])),
    ].map((rule) => ({
      ...rule,
      id: rule.id.replace(',', '-'),
    })),
  );
  const packs = ['typescript', 'python', 'go', 'rust', 'security', 'injection', 'privacy'].map((pack) => ({ pack }));
  writeFileSync(
    join(root, '.forge/team.yml'),
    JSON.stringify({ plugins: [{ path: join(home, 'ordinary.yaml') }, ...packs] }),
  );
  const [quick, slow] = ['0', '1'].map(
    (FORGE_EXHAUSTIVE) =>
      new Set(forge(root, ['health'], { FORGE_EXHAUSTIVE }).findings.map((each) => JSON.stringify(each))),
  );
  const only = (label, a, b) =>
    [...a]
      .filter((each) => !b.has(each))
      .map((each) => JSON.parse(each))
      .map(({ file, line, id }) => `${file}:${line}: only ${label} finds ${id}`);
  return {
    compared: slow.size,
    differences: [...only('the run with shortcuts', quick, slow), ...only('the exhaustive run', slow, quick)],
  };
}

async function compareCalls(folder, paths) {
  const root = resolve(folder);
  const answer = forge(root, ['calls']);
  const known = new Set(answer.functions.map(({ file }) => file));
  const { againstChecker } = await import('./calls.mjs');
  const { expected, unjudged, precision, recall, wrong, missed } = againstChecker(
    root,
    paths.filter((path) => known.has(path)),
    answer,
  );
  if (expected === 0) return;
  console.log(
    `${folder}: ${expected} calls that the TypeScript checker resolves, precision ${precision.toFixed(3)}, recall ${recall.toFixed(3)}, ${unjudged} further edges`,
  );
  const spread = (list) => list.filter((_, at) => at % Math.ceil(list.length / MOST_SHOWN) === 0);
  for (const line of [
    ...spread(wrong).map((each) => `wrong ${each}`),
    ...spread(missed).map((each) => `missed ${each}`),
  ])
    console.log(`  ${line.replace(/\s+/g, ' ')}`);
  if (precision < 0.98) process.exitCode = 1;
}

try {
  const folders = [...positionals, ...values.corpus.map(languageCorpus)];
  if (folders.length === 0) throw new Error('Name at least one folder of code, or a --corpus.');
  for (const folder of folders) {
    const { root, paths } = copyOf(resolve(folder));
    // A sample lacks the files that its calls lead to.
    if (!values.sample) await compareCalls(folder, paths);
    if (values.calls) continue;
    for (const [what, compare] of [
      ['spans against the parsers', againstParsers],
      ['findings against a run without shortcuts', againstExhaustive],
    ]) {
      const { compared, differences } = compare(root, paths);
      console.log(`${folder}: ${paths.length} files, ${compared} ${what}, ${differences.length} differences`);
      for (const difference of differences.slice(0, MOST_SHOWN)) console.log(`  ${difference}`);
      if (differences.length > 0) process.exitCode = 1;
    }
  }
} finally {
  rmSync(home, { recursive: true, force: true });
}
