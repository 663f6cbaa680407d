import { resolve } from 'node:path';
import { findRoot } from '../../config/root.ts';
import { readHistory } from '../../history/log.ts';
import { formatHotspots } from '../../report/hotspots.ts';
import { inertJson } from '../../report/inert.ts';
import { inProject, interruption, type ProjectFlags } from '../session.ts';
import { logNotices, paletteFor, print } from '../terminal.ts';

export async function hotspotsCommand(
  paths: string[],
  flags: ProjectFlags & { format: string; commits: number },
): Promise<void> {
  // Git takes longest, so it starts before the rest of the code is loaded.
  const reading = readHistory(findRoot(resolve('.'), flags.repo), flags.commits, interruption.signal);
  // If the project cannot be opened, nobody waits for it.
  reading.catch(() => undefined);
  const { listHotspots } = await import('../../operations/hotspots.ts');
  const answer = await inProject(flags, { paths }, (project) => listHotspots(project, reading));
  print(flags.format === 'json' ? inertJson(answer) : formatHotspots(answer, await paletteFor(process.stdout)));
  await logNotices(answer.notices);
}
