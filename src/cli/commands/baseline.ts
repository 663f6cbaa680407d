import { updateBaseline } from '../../operations/baseline.ts';
import { inert } from '../../report/inert.ts';
import { plural } from '../../support/text.ts';
import { BASELINE_FILE } from '../../triage/baseline.ts';
import { inProject, type ProjectFlags } from '../session.ts';
import { log, logNotices, print } from '../terminal.ts';

export async function baselineCommand(flags: ProjectFlags & { prune?: boolean }): Promise<void> {
  const { total, added, removed, broken, notices } = await inProject(flags, {}, (project) =>
    updateBaseline(project, flags.prune ?? false),
  );
  await logNotices(notices);
  for (const { file, line, message } of broken) {
    log(`A broken plugin cannot be baselined: ${inert(`${file}:${line}: ${message}`)}\n`);
  }
  print(`${BASELINE_FILE} accepts ${plural(total, 'finding')}: ${added} added, ${removed} removed.\n`);
}
