import type { Rule } from '../../model/rule.ts';
import { findRule, type ListedRule, listRules, noticesAboutRules } from '../../operations/list-rules.ts';
import { inert, inertJson, inertLines } from '../../report/inert.ts';
import { groupBy, isMapping } from '../../support/collections.ts';
import { oneLine, plural } from '../../support/text.ts';
import { inProject, type ProjectFlags } from '../session.ts';
import { columns, indent, log, logNotices, print } from '../terminal.ts';

export async function rulesCommand(
  id: string | undefined,
  flags: ProjectFlags & { format: 'text' | 'json' },
): Promise<void> {
  const project = await inProject(flags, {}, (opened) => opened);
  const listed = id === undefined ? listRules(project) : [findRule(project, id)];
  if (flags.format === 'json') {
    print(inertJson(listed.map(({ rule: _rule, files, ...rest }) => ({ ...rest, files: files.length }))));
  } else if (id === undefined) {
    const rows = listed.map((each) => [
      each.severity,
      inert(each.id),
      `${each.files.length}`,
      inert(each.origin + (each.replaces ? `, replaces ${each.replaces}` : '')),
      inert(oneLine(each.name)),
    ]);
    print(columns([['', 'ID', 'FILES', 'ORIGIN', 'NAME'], ...rows]));
    const said = groupBy(project.settings.statements(), (each) => listed.some((rule) => rule.id === each.id));
    const tableOf = (runs: boolean): string =>
      columns(said.get(runs)?.map((each) => [`  ${inert(each.id)}`, inert(describe(each))]) ?? []);
    if (said.has(true)) print(`\nSettings, of which a later one wins:\n${tableOf(true)}`);
    // The answer names only what runs.
    if (said.has(false)) log(`\nSettings of what does not run:\n${tableOf(false)}`);
  } else {
    print(listed.map(explain).join(''));
  }
  if (id === undefined) await logNotices(noticesAboutRules(project));
}

function describe({ value, paths, file, line, lockedBy }: ListedRule['settings'][number]): string {
  return `${value}${paths ? ` in ${paths.join(', ')}` : ''} (${file}:${line})${lockedBy ? `, within the lock of ${lockedBy}` : ''}`;
}

function explain({
  id,
  name,
  severity,
  description,
  suggestion,
  url,
  cwe,
  origin,
  aliases,
  replaces,
  settings,
  files,
  rule,
}: ListedRule): string {
  const facts: [string, string | undefined][] = [
    ['Severity', severity],
    ['Origin', origin],
    ['Replaces', replaces],
    ['Aliases', aliases?.join(', ')],
    ...settings.map((each): [string, string] => ['Setting', describe(each)]),
    ['In scope', plural(files.length, 'file')],
    ['Language', rule && (rule.languages?.join(', ') ?? 'any')],
    ['Include', rule?.include.join(', ')],
    ['Exclude', rule?.exclude.join(', ')],
    ...(rule ? detectorFacts(rule) : []),
    ['reached_from', rule?.reachedFrom?.join(', ')],
    ['Fix', rule?.fix === '' ? 'deletes the match' : rule?.fix],
    ['Suggestion', suggestion],
    ['See', [url ?? [], (cwe ?? []).map((number) => `CWE-${number}`)].flat().join(', ')],
  ];
  const examples = [false, true].flatMap((valid) => {
    const codes =
      rule?.examples.filter((example) => example.valid === valid).map(({ code }) => indent(inertLines(code), 2)) ?? [];
    return codes.length > 0 ? `${valid ? 'Not reported' : 'Reported'}:\n${codes.join('')}` : [];
  });
  const table = columns(facts.flatMap(([label, value]) => (value ? [[label, inert(value.trim())]] : [])));
  return [`${inert(`${id}: ${name}`)}\n`, description && `${inertLines(description)}\n`, table, ...examples]
    .filter(Boolean)
    .join('\n');
}

function detectorFacts({ detector: { type, ...fields } }: Rule): [string, string][] {
  return fieldFacts(fields, (key) => (key === type || /^(?:pattern|rule|regex)$/.test(type) ? key : `${type}.${key}`));
}

function fieldFacts(fields: object, labelOf: (key: string) => string): [string, string][] {
  return Object.entries(fields).flatMap(([key, value]: [string, unknown]) =>
    (value || (key === 'result' && value === false) ? [value].flat() : []).flatMap((each): [string, string][] => {
      const label = labelOf(key);
      if (typeof each === 'string') return [[label, each]];
      if (isMapping(each) && key === 'barriers') return fieldFacts(each, (inner) => `${label}.${inner}`);
      // An end of a flow: its patterns, and under them its refinements.
      if (isMapping(each) && each.type === 'pattern')
        return fieldFacts({ ...each, type: undefined }, (inner) => (inner === 'pattern' ? label : `  ${inner}`));
      return [[label, JSON.stringify(each)]];
    }),
  );
}
