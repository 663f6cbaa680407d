import { ForgeError } from '../../model/errors.ts';
import type { CallsQuestion } from '../../operations/calls.ts';
import { listCalls } from '../../operations/calls.ts';
import { flowOfFunction } from '../../operations/function-flow.ts';
import { listRaises } from '../../operations/raises.ts';
import { callsDiagram, flowDiagram, formatCalls, formatEntries, formatRaises } from '../../report/calls.ts';
import type { Diagram } from '../../report/diagram.ts';
import { mermaidObjection, toDot, toMermaid } from '../../report/diagram.ts';
import { inertJson, inertJsonPieces } from '../../report/inert.ts';
import type { ProjectFlags } from '../session.ts';
import { inProject } from '../session.ts';
import { logNotices, paletteFor, print, printPieces, warn } from '../terminal.ts';

type Flags = ProjectFlags &
  Omit<CallsQuestion, 'symbol'> & { format: 'text' | 'json' | 'mermaid' | 'dot'; flow?: boolean };

export async function callsCommand(symbol: string | undefined, flags: Flags): Promise<void> {
  const needy = (['to', 'flow', 'direction', 'depth'] as const).find((flag) => flags[flag] !== undefined);
  if (needy && symbol === undefined)
    throw new ForgeError(`--${needy} needs a function to start from.`, 'Name one, as in `forge calls main`.');
  if (flags.entries && symbol !== undefined)
    throw new ForgeError('--entries lists all entry points.', `Leave out "${symbol}".`);
  const { format } = flags;
  if (flags.flow && symbol !== undefined) {
    const answer = await inProject(flags, {}, (project) => flowOfFunction(project, symbol));
    if (format === 'json') print(inertJson(answer));
    else printDiagram(flowDiagram(answer), format);
    return logNotices(answer.notices);
  }
  const answer = await inProject(flags, {}, (project) => listCalls(project, { ...flags, symbol }));
  if (format === 'json') await printPieces(inertJsonPieces(answer));
  else if (format !== 'text') printDiagram(callsDiagram(answer), format);
  else
    print(
      flags.entries
        ? formatEntries(answer)
        : formatCalls(answer, flags.direction ?? 'down', await paletteFor(process.stdout), flags.depth),
    );
  if (answer.paths?.length === 0) process.exitCode = 1;
  await logNotices(answer.notices);
}

function printDiagram(diagram: Diagram, format: Flags['format']): void {
  const text = format === 'dot' ? toDot(diagram) : toMermaid(diagram);
  print(text);
  const objection = format !== 'dot' && mermaidObjection(diagram.edges.length, text);
  if (objection) warn(`${objection} Narrow it with a function and --depth, or use --format dot.`);
}

export async function raisesCommand(
  symbol: string | undefined,
  flags: ProjectFlags & { format: 'text' | 'json' },
): Promise<void> {
  const answer = await inProject(flags, {}, (project) => listRaises(project, symbol));
  print(flags.format === 'json' ? inertJson(answer) : formatRaises(answer, await paletteFor(process.stdout)));
  await logNotices(answer.notices);
}
