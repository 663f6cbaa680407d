// Writes docs/packs.md from the packs in rules/. With --stdout, prints the page instead.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { loadAll } from 'js-yaml';

const ROOT = new URL('..', import.meta.url);

const COVERS = {
  typescript: 'TypeScript and JavaScript',
  python: 'Python',
  go: 'Go',
  rust: 'Rust',
  security: 'Secrets in any text file, and unsafe calls in the languages above',
  injection: 'The data of a request on its way into SQL, commands, paths, URLs and HTML',
  privacy: 'Sensitive data on its way into logs, errors, URLs, analytics and storage',
};

/** For each rule that had findings in the applications below: how many, and how many of them were right. */
const PRECISION = {
  'ts-listener-never-removed': [1, 1],
  'ts-async-foreach': [2, 2],
  'ts-async-promise-executor': [10, 10],
  'ts-debugger': [2, 2],
  'rs-blocking-sleep-in-async': [1, 1],
  'sec-private-key': [2, 2],
  'sec-access-token': [6, 6],
  'sec-tls-unverified': [8, 8],
  'sec-request-evaluated': [4, 4],
  'sec-shell-injection': [1, 1],
  'sec-sql-injection': [18, 18],
  'sec-unsafe-yaml': [1, 1],
  'sec-weak-password-hash': [12, 12],
  'inj-sql': [15, 15],
  'inj-shell': [3, 3],
  'inj-path': [4, 4],
  'inj-request-forgery': [8, 7],
  'inj-html': [8, 8],
  'priv-log': [89, 83],
  'priv-error-message': [8, 8],
  'priv-url': [40, 38],
  'priv-browser-storage': [14, 14],
};

/** Padded as Biome pads tables, so that formatting leaves the page alone. */
function table(head, body) {
  const rows = [head, ...body].map((cells) => cells.map((cell) => `${cell}`.replaceAll('|', '\\|')));
  const widths = head.map((_, column) => Math.max(...rows.map((cells) => cells[column].length)));
  const dashes = widths.map((width) => '-'.repeat(width));
  return rows
    .toSpliced(1, 0, dashes)
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |\n`)
    .join('');
}

function ruleItem({ id, severity, fix, name, description, cwe = [] }) {
  const links = [cwe].flat().map((number) => `[CWE-${number}](https://cwe.mitre.org/data/definitions/${number}.html)`);
  const finds = [`**${name}.**`, description.trim(), links.join(', ')].filter(Boolean).join(' ');
  return `- \`${id}\` (${severity}${fix === undefined ? '' : ', with a fix'}): ${finds}\n`;
}

const order = Object.keys(COVERS);
const packs = readdirSync(new URL('rules', ROOT))
  .map((file) => {
    const name = file.replace(/\.yaml$/, '');
    if (!COVERS[name]) throw new Error(`Say in COVERS what the pack ${name} covers.`);
    return { name, rules: loadAll(readFileSync(new URL(`rules/${file}`, ROOT), 'utf8')) };
  })
  .sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));

const overview = table(
  ['Pack', 'Rules', 'Covers'],
  packs.map(({ name, rules }) => [`[\`${name}\`](#${name})`, rules.length, COVERS[name]]),
);
const sections = packs.map(({ name, rules }) => `## ${name}\n\n${rules.map(ruleItem).join('')}`);

const page = `<!-- Generated from rules/ by \`node scripts/pack-docs.mjs\`. Edit those, not this page. -->

# Rule packs

Forge comes with ${packs.flatMap(({ rules }) => rules).length} rules that look for mistakes, not for style. P1 marks a near-certain bug and fails the run by
default. P2 marks code that is usually wrong, and does not.

${overview}
## Turning a pack on

\`forge init\` turns on the packs for a project's languages, and \`security\`. To choose them yourself, list them in
\`.forge/team.yml\`, where you can also change a rule's severity or turn it off:

\`\`\`yaml
plugins:
  - pack: typescript
  - pack: security
health_checks:
  severity_overrides: { ts-debugger: P1 }
  disabled_checks: [ts-async-foreach]
\`\`\`

\`forge rules ID\` shows a rule's pattern, the files that it skips, what to do about a finding, and examples.
\`forge health --fix\` applies the fixes. A plugin of your own with the id of a pack's rule replaces that rule; the
[cookbook](cookbook.md) shows how to write one.

The rules of \`injection\` and \`privacy\` [follow values](flow.md) through a file. The others read one place at a time, so
\`sec-sql-injection\`, for one, finds a query that is built inside the call and misses one that is built above it. Most
rules about security skip test files.

## How often they are right

All packs were run on 30 public applications and on six that are vulnerable on purpose. A model read every finding and
labelled it as right if the code does what the rule describes. Rules that were wrong more than one time in five were
tightened on these same applications, so expect less on others: on twelve of them that the rules had not yet been fitted
to, 59 of 71 findings were right.

${table(
  ['Rule', 'Findings', 'Right (model-labelled)'],
  Object.entries(PRECISION).map(([id, counts]) => [`\`${id}\``, ...counts]),
)}
The other rules had no finding there: they raised no false alarm, and their precision is unknown.

Right does not mean harmful. The six access tokens are samples in a filter for secrets, and seven of the values that
\`sec-sql-injection\` found are ones that no attacker can choose.

The applications are Atuin, Audiobookshelf, BookWyrm, ByteStash, Calibre-Web, changedetection.io, CTFd, Dashy, Gotify,
Hackathon Starter, Healthchecks, HedgeDoc, Homepage, Kutt, Linkwarden, listmonk, Mailpit, Mealie, Miniflux, miniserve,
Navidrome, Overseerr, Papermark, pyLoad, SearXNG, Shiori, Umami, Uptime Kuma, Vaultwarden and Wakapi. The vulnerable ones
are DVNA, GoVWA, NodeGoat, OWASP Juice Shop, PyGoat and Vulnerable-Flask-App.

${sections.join('\n')}`;

if (process.argv.includes('--stdout')) process.stdout.write(page);
else writeFileSync(new URL('docs/packs.md', ROOT), page);
