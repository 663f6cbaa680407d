import { ForgeError } from '../../model/errors.ts';
import { drawMap, writeMap } from '../../operations/map.ts';
import { saveSuggestions, suggestRules } from '../../operations/suggest.ts';
import { inert, inertJson, inertLines } from '../../report/inert.ts';
import { formatMap } from '../../report/map.ts';
import { plural } from '../../support/text.ts';
import { inProject, type ProjectFlags } from '../session.ts';
import { log, logNotices, print, warn } from '../terminal.ts';

type Flags = ProjectFlags & { format: string };

export async function suggestCommand(flags: Flags & { write?: boolean }): Promise<void> {
  const [root, answer] = await inProject(
    flags,
    {},
    async (project) => [project.root, await suggestRules(project)] as const,
  );
  const { rules, notices } = answer;
  const saved = flags.write ? saveSuggestions(root, rules) : [];
  if (flags.format === 'json') print(inertJson(answer));
  else if (flags.write)
    print(saved.map(({ file, isNew }) => `${isNew ? 'Created' : 'Kept'} ${inert(file)}\n`).join(''));
  else print(inertLines(rules.map(({ yaml }) => yaml).join('---\n')));
  await logNotices(notices);
  if (rules.length === 0) log('Forge found no further rule that the code obeys with enough evidence.\n');
  else if (!flags.write)
    log(`\n${plural(rules.length, 'rule')} that the code obeys today. --write saves them in .forge/plugins/.\n`);
}

export async function mapCommand(
  paths: string[],
  flags: Flags & { for?: string; budget?: number; write?: string; check?: boolean },
): Promise<void> {
  const { for: task, budget, write, check = false } = flags;
  if (check && write === undefined)
    throw new ForgeError('--check needs the file that holds the map.', 'Add --write FILE.');
  const answer = await inProject(flags, { paths }, (project) =>
    drawMap(project, { task, budget, measure: (map) => formatMap(map).length }),
  );
  const whole = formatMap(answer);
  // Even the line about what is left out may be more than a tiny budget holds.
  const text = whole.length > (budget ?? Infinity) ? '' : whole;
  if (flags.format === 'json') print(inertJson(answer));
  else if (write === undefined) print(text);
  await logNotices(answer.notices);
  if (answer.files.length === 0)
    warn(
      answer.omitted > 0
        ? 'No name fits the budget.'
        : task
          ? 'No file has any word of the task.'
          : 'No file here has a public name.',
    );
  if (write === undefined) return;
  const wasCurrent = writeMap(write, text, check);
  log(
    wasCurrent
      ? `The map in ${inert(write)} is up to date.\n`
      : check
        ? `The map in ${inert(write)} is stale. Run this again without --check.\n`
        : `Wrote the map to ${inert(write)}.\n`,
  );
  if (check && !wasCurrent) process.exitCode = 1;
}
