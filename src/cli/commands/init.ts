import { createStarterFiles } from '../../operations/init.ts';
import { print } from '../terminal.ts';

export function initCommand({ repo }: { repo?: string }): void {
  for (const { file, isNew } of createStarterFiles(process.cwd(), repo)) {
    print(isNew ? `Created ${file}\n` : `Kept ${file}, which was there already\n`);
  }
  print(
    '\nNext:\n' +
      '  forge health        see the findings\n' +
      '  forge suggest       see the rules that the code already obeys\n' +
      "  forge baseline      accept today's, so that only new ones fail\n" +
      '  forge hook install  check each commit\n',
  );
}
