// Takes a repository's last commits through the hook, as a team with house rules and a baseline would have made them,
// and then runs formatters over it. Each block is printed, to be read. Nothing of the repository is run.
// Usage: node bench/replay.mjs REPOSITORY [--commits N] [--cli PATH], after a build.
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const own = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { commits: { type: 'string', default: '50' }, cli: { type: 'string', default: own('dist/cli.cjs') } },
});
if (positionals.length !== 1) throw new Error('Name one repository.');

const home = mkdtempSync(join(tmpdir(), 'forge-replay-'));
const root = join(home, 'clone');

/** Each with settings that no project has, so that nearly every line changes. gofmt has only these two. */
const FORMATTERS = [
  {
    files: /\.[cm]?[jt]sx?$/,
    command: own('node_modules/.bin/biome'),
    flags: `format --write --config-path=${home} --line-width=50 --indent-style=tab --javascript-formatter-quote-style=double
      --jsx-quote-style=single --semicolons=always --trailing-commas=all --arrow-parentheses=as-needed --bracket-spacing=false`,
  },
  {
    files: /\.py$/,
    command: 'ruff',
    flags:
      "format --isolated --no-cache --line-length=50 --config=format.quote-style='single' --config=format.indent-style='tab'",
  },
  { files: /\.go$/, command: 'gofmt', flags: '-w -s -r (a)->a' },
  {
    files: /\.rs$/,
    command: 'rustfmt',
    flags:
      '--edition=2024 --config=max_width=60,hard_tabs=true,match_block_trailing_comma=true,match_arm_leading_pipes=Always,use_small_heuristics=Off',
  },
];

const git = (...args) => execFileSync('git', args, { cwd: root, encoding: 'utf8', maxBuffer: 2 ** 28 });
const isBlocking = ({ severity }) => severity <= 'P1';

function forge(...args) {
  const result = spawnSync(process.execPath, [resolve(values.cli), ...args], {
    cwd: root,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (result.status !== 0 && result.status !== 1) throw new Error(`forge ${args.join(' ')}: ${result.stderr}`);
  return result.stdout;
}

const health = (...args) => JSON.parse(forge('health', '--format', 'json', ...args));
const placesOf = ({ findings }) => findings.filter(isBlocking).map(({ id, file, line }) => `${id} ${file}:${line}`);

/** By file, the lines that the staged change adds. */
function writtenLines() {
  const written = new Map();
  let lines;
  for (const line of git('-c', 'core.quotePath=false', 'diff', '--cached', '-U0', '-M', '--no-ext-diff').split('\n')) {
    if (line.startsWith('+++ b/')) lines = written.set(line.slice(6), new Set()).get(line.slice(6));
    const [, start, count = 1] = /^@@ \S+ \+(\d+)(?:,(\d+))? @@/.exec(line) ?? [];
    for (let at = 0; start && at < count; at++) lines.add(Number(start) + at);
  }
  return written;
}

function replay(commits) {
  const totals = { blocked: 0, findings: 0, unwritten: 0, disagreeing: 0 };
  for (const commit of commits) {
    git('read-tree', '-u', '--reset', commit);
    const staged = health('--staged');
    const blocking = staged.findings.filter(isBlocking);
    const differing = [[], ['--no-baseline', '--since', 'HEAD']].flatMap((flags) => {
      const [ours, theirs] = [placesOf(staged), placesOf(health(...flags))];
      const odd = [...ours.filter((each) => !theirs.includes(each)), ...theirs.filter((each) => !ours.includes(each))];
      return odd.map(
        (place) => `  ${ours.includes(place) ? 'not in' : 'only in'} \`health ${flags.join(' ')}\`: ${place}`,
      );
    });
    if (blocking.length + differing.length > 0) console.log(git('log', '-1', '--format=%h %s', commit).trim());
    const written = writtenLines();
    for (const { id, file, line, endLine, message } of blocking) {
      const isWritten = [...(written.get(file) ?? [])].some((each) => each >= line && each <= endLine);
      const code = readFileSync(join(root, file), 'utf8').split('\n')[line - 1].trim().slice(0, 100);
      console.log(`  ${isWritten ? '+' : '?'} ${id} ${file}:${line}  ${code}${isWritten ? '' : `  (${message})`}`);
      totals.unwritten += Number(!isWritten);
    }
    for (const line of differing) console.log(line);
    totals.blocked += Number(blocking.length > 0);
    totals.findings += blocking.length;
    totals.disagreeing += Number(differing.length > 0);
    // A team that is blocked accepts what it does not mend, and otherwise leaves its baseline alone.
    const ids = new Set(blocking.map(({ id }) => id));
    if (ids.size > 0)
      forge('baseline', ...(values.cli === own('dist/cli.cjs') ? [...ids].flatMap((id) => ['--only', id]) : []));
    git('update-ref', '--no-deref', 'HEAD', commit);
  }
  console.log(
    `${commits.length} commits, ${totals.blocked} blocked by ${totals.findings} findings. ${totals.unwritten} of those, marked ?, are at lines that the commit did not write. In ${totals.disagreeing} commits the hook, a full run and --since differ.`,
  );
}

function reformat() {
  forge('baseline');
  const accepted = health().summary.baselined;
  const paths = git('ls-files', '-z').split('\0');
  for (const { files, command, flags } of FORMATTERS) {
    const own = paths.filter((path) => files.test(path));
    // A formatter fails on fixtures that are broken on purpose, and formats the rest.
    const { error } =
      own.length > 0 ? spawnSync(command, [...flags.split(/\s+/), ...own], { cwd: root, stdio: 'ignore' }) : {};
    if (error) throw new Error(`${command} cannot be started. Install it.`);
  }
  const { findings } = health();
  for (const { id, file, line, match } of findings)
    console.log(`  new: ${id} ${file}:${line}  ${match.split('\n')[0].slice(0, 100)}`);
  console.log(
    `After formatting (${git('diff', '--shortstat').trim()}), ${findings.length} of ${accepted} accepted findings are new.`,
  );
}

try {
  execFileSync('git', ['clone', '-q', '--no-checkout', positionals[0], root]);
  const [start, ...commits] = git('rev-list', '--first-parent', '--reverse', `-n${Number(values.commits) + 1}`, 'HEAD')
    .trim()
    .split('\n');
  git('checkout', '-q', '--detach', start);
  mkdirSync(join(root, '.forge/plugins'), { recursive: true });
  copyFileSync(own('bench/house-rules.yaml'), join(root, '.forge/plugins/house.yaml'));
  writeFileSync(join(root, '.git/info/exclude'), '.forge\n');
  writeFileSync(join(home, 'biome.json'), '{}');
  console.log(forge('baseline').trim());
  replay(commits);
  reformat();
} finally {
  rmSync(home, { recursive: true, force: true });
}
