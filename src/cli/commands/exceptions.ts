import { listExceptions } from '../../operations/exceptions.ts';
import { inert, inertJson } from '../../report/inert.ts';
import { plural } from '../../support/text.ts';
import { inProject, type ProjectFlags } from '../session.ts';
import { columns, logNotices, print } from '../terminal.ts';

export async function exceptionsCommand(
  paths: string[],
  flags: ProjectFlags & { format: 'text' | 'json'; only?: string[] },
): Promise<void> {
  const { exceptions, notices } = await inProject(flags, { paths, only: flags.only }, listExceptions);
  if (flags.format === 'json') {
    print(inertJson({ version: 1, exceptions, notices }));
    return;
  }
  const rows = exceptions.map(({ kind, id, file, line, until = '', reason = '' }) =>
    [`${file}:${line}`, id, kind, until, reason].map(inert),
  );
  const baselined = exceptions.filter(({ kind }) => kind === 'baseline').length;
  if (rows.length > 0) print(`${columns([['PLACE', 'ID', 'KIND', 'UNTIL', 'REASON'], ...rows])}\n`);
  print(`${plural(exceptions.length - baselined, 'suppression')} and ${plural(baselined, 'baselined finding')}.\n`);
  await logNotices(notices);
}
