import { ForgeError } from '../../model/errors.ts';
import type { Rule } from '../../model/rule.ts';
import { type ListedRule, listRules } from '../../pipeline/list-rules.ts';
import type { Project } from '../../pipeline/project.ts';
import { inert, inertJson, inertLines } from '../../report/inert.ts';
import { didYouMean, oneLine, plural } from '../../support/text.ts';
import { inProject, type ProjectFlags } from '../session.ts';
import { columns, indent, logNotices, print } from '../terminal.ts';

export async function rulesCommand(
  id: string | undefined,
  flags: ProjectFlags & { format: 'text' | 'json' },
): Promise<void> {
  const project = await inProject(flags, {}, (opened) => opened);
  const all = listRules(project);
  const listed = id === undefined ? all : [all.find((each) => each.id === id) ?? missing(id, project)];
  if (flags.format === 'json') {
    print(inertJson(listed.map(({ rule: _rule, files, ...rest }) => ({ ...rest, files: files.length }))));
  } else if (id === undefined) {
    const rows = listed.map((each) => [
      each.severity,
      inert(each.id),
      `${each.files.length}`,
      inert(each.origin),
      inert(oneLine(each.name)),
    ]);
    print(columns([['', 'ID', 'FILES', 'ORIGIN', 'NAME'], ...rows]));
  } else {
    print(listed.map(explain).join(''));
  }
  if (id !== undefined) return;
  const broken = project.broken.map(({ id: code, file, line, message }) => ({
    code,
    file: `${file}:${line}`,
    message: `Not loaded. ${message}`,
  }));
  await logNotices([...broken, ...project.notices]);
}

function missing(id: string, { config, broken, infos }: Project): never {
  const breakage = broken.find(({ rule }) => rule === id);
  if (breakage) throw new ForgeError(`Rule ${id} did not load. ${breakage.file}:${breakage.line}:`, breakage.message);
  if (config.disabledChecks.has(id))
    throw new ForgeError(`${id} is turned off.`, `Remove it from disabled_checks in ${config.mentions.get(id)}.`);
  throw new ForgeError(
    `No rule or check has the id "${id}".${didYouMean(id, infos.keys())}`,
    '`forge rules` lists them.',
  );
}

function explain({ id, name, severity, description, suggestion, url, cwe, origin, files, rule }: ListedRule): string {
  const facts: [string, string | undefined][] = [
    ['Severity', severity],
    ['Origin', origin],
    ['In scope', plural(files.length, 'file')],
    ['Language', rule && (rule.languages?.join(', ') ?? 'any')],
    ['Include', rule?.include.join(', ')],
    ['Exclude', rule?.exclude.join(', ')],
    ...(rule ? detectorFacts(rule) : []),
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
  return Object.entries(fields).flatMap(([key, value]: [string, unknown]): [string, string][] => {
    if (!value) return [];
    const label = key === type || type === 'pattern' || type === 'rule' || type === 'regex' ? key : `${type}.${key}`;
    return [value].flat().map((each) => [label, typeof each === 'string' ? each : JSON.stringify(each)]);
  });
}
