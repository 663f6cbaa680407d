// Usage: npm run compare -- COMMIT [--language NAME]... [--only health|calls|raises]... [--repo FOLDER]... [--all]
// Runs a commit's build and the one in dist/ on pinned real code, and prints what differs. Exits 1 if anything does.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { CORPUS_LANGUAGES, git, HOME, languageCorpus } from '../bench/corpus.mjs';
import { LANGUAGE_PATTERNS, SCRIPT_PATTERNS } from '../bench/patterns.mjs';
import { buildOf, ROOT } from './builds.mjs';

const list = { type: 'string', multiple: true };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { language: list, only: list, repo: list, all: { type: 'boolean' } },
});
if (positionals.length !== 1) throw new Error('Name one commit to compare with.');

const MOST_SHOWN = values.all ? Infinity : 12;
const RULES = Object.entries({ ...LANGUAGE_PATTERNS, javascript: SCRIPT_PATTERNS }).flatMap(([language, patterns]) =>
  patterns.map((pattern, at) => ({ id: `${language}-${at}`, name: pattern, severity: 'P3', language, pattern })),
);
const SETTINGS = {
  'team.yml': JSON.stringify({
    plugins: ['typescript', 'python', 'go', 'rust', 'security', 'injection', 'privacy'].map((pack) => ({ pack })),
    health_checks: { enabled_checks: ['dead_function', 'unused_dependency', 'unlisted_dependency'] },
  }),
  'plugins/rules.yaml': RULES.map((rule) => JSON.stringify(rule)).join('\n---\n'),
};

const placeOf = ({ file, line, column }) => `${file}:${line}${column ? `:${column}` : ''}`;
const noticesOf = ({ notices }) => notices.map(({ code, file, message }) => [`${code} ${file ?? ''} ${message}`, {}]);

/** For each command, the tables that are compared: rows of a name and its details. */
const TABLES = {
  health: (answer) => ({
    findings: answer.findings.map(({ fingerprint: _, ...finding }) => [`${finding.id} ${placeOf(finding)}`, finding]),
    fingerprints: answer.findings.map((each) => [`${each.id} ${placeOf(each)}`, { fingerprint: each.fingerprint }]),
    notices: noticesOf(answer),
  }),
  calls: (answer) => ({
    functions: answer.functions.map((each) => [each.id, each]),
    'call edges': answer.calls.map((each) => [`${placeOf(each)} ${each.from} -> ${each.to}`, each]),
    'notices of calls': noticesOf(answer),
  }),
  raises: (answer) => ({
    exceptions: answer.functions.flatMap(({ id, raises }) => raises.map((each) => [`${id} ${each.type}`, each])),
  }),
};

/** A private clone, so that the settings never touch a corpus or a user's repository. */
function withSettings(source) {
  const root = join(
    HOME,
    'compared',
    basename(source === resolve(source, '..', 'repo') ? resolve(source, '..') : source),
  );
  rmSync(root, { recursive: true, force: true });
  mkdirSync(root, { recursive: true });
  git(root, 'clone', '-q', source, '.');
  rmSync(join(root, '.forge'), { recursive: true, force: true });
  mkdirSync(join(root, '.forge/plugins'), { recursive: true });
  for (const [path, text] of Object.entries(SETTINGS)) writeFileSync(join(root, '.forge', path), text);
  return root;
}

function run(build, command, root) {
  const args = [join(build, 'dist/cli.cjs'), command, '--repo', root, '--no-cache', '--format', 'json'];
  const { stdout, stderr, status } = spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 30 });
  if (status !== 0 && status !== 1) throw new Error(`forge ${command} of ${build} failed on ${root}: ${stderr}`);
  return stdout;
}

/** A commit's answer on given code never changes, so it is kept. */
function formerAnswer(build, command, root) {
  const code = git(root, 'rev-parse', 'HEAD^{tree}');
  const key = createHash('sha256')
    .update(JSON.stringify([SETTINGS, code]))
    .digest('hex');
  const file = join(build, `${command}-${key.slice(0, 16)}.json`);
  if (!existsSync(file)) writeFileSync(file, run(build, command, root));
  return readFileSync(file, 'utf8');
}

/** Rows with one name are told apart by their order. */
function byName(rows) {
  const table = new Map();
  for (const [name, details] of rows) {
    let key = name;
    for (let count = 2; table.has(key); count++) key = `${name} (${count})`;
    table.set(key, details);
  }
  return table;
}

function differences(before, after, onlyChanges) {
  const brief = (value) => (JSON.stringify(value) ?? 'nothing').slice(0, 160);
  const lines = [];
  for (const name of new Set([...before.keys(), ...after.keys()])) {
    const [then, now] = [before.get(name), after.get(name)];
    if (!then || !now) {
      const { match } = then ?? now;
      if (!onlyChanges) lines.push(`${then ? '-' : '+'} ${name}${match ? `  ${brief(match)}` : ''}`);
      continue;
    }
    const changed = Object.keys({ ...then, ...now }).filter(
      (key) => JSON.stringify(then[key]) !== JSON.stringify(now[key]),
    );
    if (changed.length > 0)
      lines.push(`~ ${name}  ${changed.map((key) => `${key}: ${brief(then[key])} => ${brief(now[key])}`).join('; ')}`);
  }
  return lines;
}

function compare(label, root, build, command) {
  const [before, after] = [formerAnswer(build, command, root), run(ROOT, command, root)].map((text) =>
    TABLES[command](JSON.parse(text)),
  );
  for (const [name, rows] of Object.entries(before)) {
    const lines = differences(byName(rows), byName(after[name]), name === 'fingerprints');
    console.log(`${label}: ${rows.length} ${name}, ${lines.length} differences`);
    const step = Math.max(1, Math.ceil(lines.length / MOST_SHOWN));
    for (const line of lines.filter((_, at) => at % step === 0)) console.log(`  ${line}`);
    if (lines.length > 0) process.exitCode = 1;
  }
}

const build = buildOf(positionals[0]);
const languages = values.language ?? (values.repo ? [] : CORPUS_LANGUAGES);
const sources = [
  ...languages.map((each) => [each, () => languageCorpus(each)]),
  ...(values.repo ?? []).map((each) => [each, () => resolve(each)]),
];
for (const [label, sourceOf] of sources) {
  const root = withSettings(sourceOf());
  for (const command of values.only ?? Object.keys(TABLES)) compare(label, root, build, command);
}
