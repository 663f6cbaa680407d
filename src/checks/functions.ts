import type { CallGraph } from '../functions/call-graph.ts';
import { inOrder } from '../functions/call-graph.ts';
import type { Raised } from '../functions/exceptions.ts';
import { type Exceptions, isCoveredBy, wayOf } from '../functions/exceptions.ts';
import { Trait } from '../functions/facts.ts';
import type { Routine, Unit } from '../functions/link/things.ts';
import { has } from '../functions/link/things.ts';
import { publicRoutines } from '../functions/published.ts';
import { isTestCode, leadingEdges, reach, routineAt, wayTo } from '../functions/queries.ts';
import type { Notice, TraceStep } from '../model/report.ts';
import type { EscapesDetector, FunctionDetector, Rule } from '../model/rule.ts';
import type { Violation } from '../model/violation.ts';
import { lazy } from '../support/collections.ts';
import { isWithin } from '../support/files.ts';
import { globs } from '../support/globs.ts';
import { below } from '../support/paths.ts';
import { didYouMean, escapeRegex, oneLine, plural, shorten } from '../support/text.ts';
import { violationAt } from './dead-function.ts';

/** One finding at each function that breaks a condition. */
export function detectFunctions(rule: Rule<FunctionDetector>, files: readonly string[], graph: CallGraph): Violation[] {
  const { max_lines = Infinity, max_complexity = Infinity, max_params = Infinity, documented, tested } = rule.detector;
  const reached = lazy(() =>
    reach(
      graph.routines.filter((routine) => isTestCode(graph, routine)),
      leadingEdges(graph),
      'down',
    ),
  );
  return unitsOf(graph, files).flatMap((unit) => {
    const open = new Set(
      documented || tested ? publicRoutines(graph, unit).filter((routine) => !isTestCode(graph, routine)) : [],
    );
    return inOrder(unit)
      .filter((routine) => routine !== unit.functions[0])
      .flatMap((routine) => {
        const { name, line, endLine, complexity, parameters } = routine.fact;
        const lines = endLine - line + 1;
        const isUndocumented = documented && open.has(routine) && !has(routine, Trait.documented);
        const isUntested = tested && open.has(routine) && !reached().has(routine);
        const count = parameters.length;
        const conditions: [measure: string, value: number, most: number, fault: string][] = [
          ['lines', lines, max_lines, `has ${lines} lines, and the most is ${max_lines}`],
          [
            'complexity',
            complexity,
            max_complexity,
            `has a complexity of ${complexity}, and the most is ${max_complexity}`,
          ],
          ['parameters', count, max_params, `has ${plural(count, 'parameter')}, and the most is ${max_params}`],
          ['undocumented', isUndocumented ? 1 : 0, 0, 'has no documentation'],
          ['untested', isUntested ? 1 : 0, 0, 'is reached by no test'],
        ];
        const broken = conditions.filter(([, value, most]) => value > most);
        if (broken.length === 0) return [];
        const message = `${name} ${broken.map(([, , , fault]) => fault).join('; it ')}.`;
        const size = Object.fromEntries(broken.map(([measure, value]) => [measure, value]));
        return { ...violationAt(routine, rule.id, message), size };
      });
  });
}

function unitsOf({ units }: CallGraph, files: readonly string[]): Unit[] {
  return files.flatMap((file) => units.get(file) ?? []);
}

/** One finding at each entry point that an unhandled exception can leave. */
export function detectEscapes(
  rule: Rule<EscapesDetector>,
  files: readonly string[],
  graph: CallGraph,
  exceptions: Exceptions,
  notices: Notice[],
): Violation[] {
  const { allow, deny } = rule.detector;
  const known = new Set(exceptions.names().map((name) => name.replace(/^.*\./, '')));
  for (const name of [...allow, ...deny].map((each) => each.replace(/^.*\./, ''))) {
    const hint = known.has(name) ? '' : didYouMean(name, known);
    if (hint)
      notices.push({
        code: 'empty-scope',
        file: rule.origin.file,
        message: `Rule ${rule.id} names ${name}, which is no exception that Forge knows.${hint}`,
      });
  }
  const entries = unitsOf(graph, files)
    .flatMap(inOrder)
    .filter(({ entry }) => entry && entry.kind !== 'test');
  return entries.flatMap((routine) => {
    const isBanned = ({ type }: Raised): boolean =>
      (deny.length === 0 || deny.some((name) => isCoveredBy(type, name))) &&
      !allow.some((name) => isCoveredBy(type, name));
    const escaping = exceptions.of(routine).filter((raised) => isBanned(raised) && !exceptions.handlerOf(raised));
    if (!escaping[0]) return [];
    const names = escaping.map(({ type }) => (type.name === 'unknown' ? 'an unknown exception' : type.name)).join(', ');
    const trace = wayOf(escaping[0]).map(({ routine: { unit }, line, column, inner, type }) => ({
      file: unit.path,
      line,
      column,
      match: inner ? inner.routine.name : type.name,
    }));
    const involves = [...new Set(escaping.flatMap(wayOf).map((step) => step.routine.unit.path))];
    return {
      ...violationAt(routine, rule.id, `${names} can leave ${routine.entry?.label}.`),
      trace: [stepAt(routine), ...trace],
      involves,
    };
  });
}

function stepAt({ unit, fact, name, entry }: Routine): TraceStep {
  return {
    file: unit.path,
    line: fact.at[0],
    column: fact.at[1],
    match: entry && entry.label !== name ? `${name} (${entry.label})` : name,
  };
}

/** Keeps the matches that the rule's starts reach, and gives each the way there. */
export function keepReached(
  rule: Rule,
  matches: readonly Violation[],
  graph: CallGraph,
  notices: Notice[],
): Violation[] {
  const starts = (rule.reachedFrom ?? []).flatMap((written) => {
    const found = graph.routines.filter(selectorOf(written, rule.home ?? ''));
    const message = `Rule ${rule.id} finds nothing through \`reached_from: ${written}\`, as Forge knows no such function. \`forge calls --entries\` lists the entry points.`;
    if (found.length === 0 && (written.includes('#') || matches.length > 0))
      notices.push({ code: 'empty-scope', file: rule.origin.file, message });
    return found;
  });
  const reached = reach(starts, leadingEdges(graph), 'down');
  return matches.flatMap((match) => {
    const unit = graph.units.get(match.file);
    const routine = unit && routineAt(unit, match.line, match.column);
    if (!routine || !reached.has(routine)) return [];
    const way = wayTo(routine, reached);
    const calls = way.map(({ from, to, line, column }) => ({ file: from.unit.path, line, column, match: to.name }));
    const { file, line, column } = match;
    const trace = [
      stepAt(way[0]?.from ?? routine),
      ...calls,
      { file, line, column, match: shorten(oneLine(match.match), 200) },
    ];
    return { ...match, trace, involves: [...new Set(trace.map((step) => step.file))] };
  });
}

function selectorOf(written: string, home: string): (routine: Routine) => boolean {
  const cut = written.search(/(?<!\.)#/);
  if (cut < 0) return ({ entry }) => entry?.kind === written;
  const inFile = cut === 0 ? () => true : globs([written.slice(0, cut)], true);
  const named = new RegExp(
    `^${written
      .slice(cut + 1)
      .split('*')
      .map(escapeRegex)
      .join('.*')}$`,
  );
  return ({ unit, fact }) => named.test(fact.name) && isWithin(home, unit.path) && inFile(below(home, unit.path));
}
