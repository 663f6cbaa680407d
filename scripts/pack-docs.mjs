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

function ruleRow({ id, severity, fix, name, description, cwe = [] }) {
  const links = [cwe].flat().map((number) => `[CWE-${number}](https://cwe.mitre.org/data/definitions/${number}.html)`);
  const finds = [`**${name}.**`, description.trim(), links.join(', ')].filter(Boolean).join(' ');
  return [`\`${id}\``, severity, fix === undefined ? '' : 'yes', finds];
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
const sections = packs.map(
  ({ name, rules }) => `## ${name}\n\n${table(['Rule', 'Severity', 'Fix', 'Finds'], rules.map(ruleRow))}`,
);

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

The rules read syntax. They know no types and do not follow a value from one statement to the next, so
\`sec-sql-injection\`, for one, finds a query that is built inside the call and misses one that is built above it. Most
security rules skip test files.

${sections.join('\n')}`;

if (process.argv.includes('--stdout')) process.stdout.write(page);
else writeFileSync(new URL('docs/packs.md', ROOT), page);
