import type { Entry } from '../../model/entry.ts';
import { updateBaseline } from '../../operations/baseline.ts';
import { inert } from '../../report/inert.ts';
import { groupBy } from '../../support/collections.ts';
import { plural } from '../../support/text.ts';
import { BASELINE_FILE } from '../../triage/baseline.ts';
import { inProject, type ProjectFlags } from '../session.ts';
import { log, logNotices, print } from '../terminal.ts';

interface BaselineFlags extends ProjectFlags {
  prune?: boolean;
  check?: boolean;
  only?: string[];
}

export async function baselineCommand(flags: BaselineFlags): Promise<void> {
  const mode = flags.check ? 'check' : flags.prune ? 'prune' : 'accept';
  const { total, added, gone, broken, notices } = await inProject(flags, { only: flags.only }, (project) =>
    updateBaseline(project, mode),
  );
  await logNotices(notices);
  for (const { file, line, message } of broken) {
    log(`A broken plugin cannot be baselined: ${inert(`${file}:${line}: ${message}`)}\n`);
  }
  if (mode === 'check') reportGone(gone);
  else print(`${BASELINE_FILE} accepts ${plural(total, 'finding')}: ${added} added, ${gone.length} removed.\n`);
}

function reportGone(gone: readonly Entry[]): void {
  if (gone.length === 0) {
    print(`No entry of ${BASELINE_FILE} has lost its finding.\n`);
    return;
  }
  for (const [line, { length }] of groupBy(gone, ({ id, file }) => inert(`[${id}] ${file}`)))
    print(`${line}${length > 1 ? ` (${length} entries)` : ''}\n`);
  const verb = gone.length === 1 ? 'is' : 'are';
  print(
    `${plural(gone.length, 'accepted finding')} ${verb} gone. Run \`forge baseline --prune\`, and commit the result.\n`,
  );
  process.exitCode = 1;
}
