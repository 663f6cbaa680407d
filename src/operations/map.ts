import { readFileSync, realpathSync, statSync } from 'node:fs';
import { withinBudget } from '../insight/budget.ts';
import { rankFor } from '../insight/rank.ts';
import { ForgeError, systemCause } from '../model/errors.ts';
import type { MapAnswer, MapFile } from '../model/insight.ts';
import { isGenerated } from '../modules/generated.ts';
import { FIXTURE_FOLDER } from '../modules/module-system.ts';
import { graphOf } from '../pipeline/graph-checks.ts';
import type { Project } from '../pipeline/project.ts';
import { selectionOf } from '../pipeline/selection.ts';
import { decode, encode } from '../support/encoding.ts';
import { isThere, writeAtomically } from '../support/files.ts';
import { scanModules } from './load-graph.ts';

const MOST_FOR_A_TASK = 20;
const [START, END] = ['<!-- forge:start -->', '<!-- forge:end -->'];

interface MapQuestion {
  task?: string;
  budget?: number;
  /** The number of characters that a map takes where it is shown. */
  measure(map: Pick<MapAnswer, 'files' | 'omitted'>): number;
}

export async function drawMap(project: Project, { task, budget, measure }: MapQuestion): Promise<MapAnswer> {
  const { has, notices: aboutPaths } = selectionOf(project);
  const { files: scanned, notices } = await scanModules(project, { wantsSummary: true });
  const graph = await graphOf(project, project.workspace, scanned, notices);
  const all = scanned.flatMap(({ path, summary }): MapFile[] =>
    summary && has(path) ? [{ file: path, symbols: JSON.parse(summary) }] : [],
  );
  const isWorthKnowing = ({ file, symbols }: MapFile): boolean => {
    const module = graph.modules.get(file);
    const isNamed = project.options.paths?.some((path) => `/${file}`.endsWith(`/${path}`));
    return (
      symbols.length > 0 &&
      !!module &&
      (isNamed || !(isGenerated(module) || module.system.isTest(file) || FIXTURE_FOLDER.test(file)))
    );
  };
  const chosen = task === undefined ? all.filter(isWorthKnowing) : rankFor(task, all, graph).slice(0, MOST_FOR_A_TASK);
  const fitted =
    budget === undefined
      ? { files: chosen, omitted: 0 }
      : withinBudget(chosen, graph, task !== undefined, (files, omitted) => measure({ files, omitted }) <= budget);
  return { version: 1, ...fitted, notices: [...aboutPaths, ...notices.filter(({ file }) => !file || has(file))] };
}

/** Puts a map between the marks in a file, or only asks whether it is there. Returns whether the file was up to date. */
export function writeMap(name: string, map: string, onlyChecks: boolean): boolean {
  const marked = (newline: string): string => `${START}\n\n${map}\n${END}`.replaceAll('\n', newline);
  try {
    if (!isThere(name)) {
      if (!onlyChecks) writeAtomically(name, `${marked('\n')}\n`);
      return false;
    }
    const bytes = readFileSync(name);
    const { text = '', encoding } = decode(bytes) ?? {};
    const [start, end] = [text.indexOf(START), text.indexOf(END, text.indexOf(START))];
    if (!encoding || start < 0 || end < 0)
      throw new ForgeError(
        `${name} has no place for the map.`,
        `Add the lines ${START} and ${END} to it, in this order.`,
      );
    const after = encode(
      text.slice(0, start) + marked(text.includes('\r\n') ? '\r\n' : '\n') + text.slice(end + END.length),
      encoding,
    );
    if (!after) throw new ForgeError(`The encoding of ${name} cannot hold the map.`, 'Save it as UTF-8.');
    // The file is often a link, so that several agents read one text.
    if (!onlyChecks && !after.equals(bytes)) writeAtomically(realpathSync(name), after, statSync(name).mode);
    return after.equals(bytes);
  } catch (error) {
    if (error instanceof ForgeError) throw error;
    throw new ForgeError(
      `${name} cannot be read or written: ${systemCause(error)}.`,
      'Name another file with --write.',
    );
  }
}
