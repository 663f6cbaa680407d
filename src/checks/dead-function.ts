import type { CallGraph } from '../functions/call-graph.ts';
import { Trait } from '../functions/facts.ts';
import type { Routine, Unit, Written } from '../functions/link/things.ts';
import { has } from '../functions/link/things.ts';
import { exportedRoutines } from '../functions/published.ts';
import { isTestCode } from '../functions/queries.ts';
import { reachOf } from '../graph/reach.ts';
import { unusedExports } from '../graph/usage.ts';
import type { Violation } from '../model/violation.ts';
import { familyOf } from '../modules/families.ts';
import { isGenerated } from '../modules/generated.ts';
import { groupBy, lazy } from '../support/collections.ts';
import { readText } from '../support/encoding.ts';
import { folderOf, joinPath } from '../support/paths.ts';
import {
  handedToLibraries,
  isInMacro,
  isMadeByName,
  looseNamesIn,
  mayOverride,
  shortName,
  wordsOfTemplates,
} from './hidden-callers.ts';

/** The language, or a library that is used everywhere, calls these by their name. */
const CALLED_BY_NAME =
  /^(?:__\w+__|_repr_\w+_|constructor|init|main|_|toString|toJSON|valueOf|then|next|return|handleEvent|render|component\w+|ng[A-Z]\w+|\w+Callback|pytest_\w+|set[uU]p\w*|tear[dD]own\w*|\[.*\])$/;

export function deadFunction(graph: CallGraph): Violation[] {
  const used = new Set(
    graph.edges.flatMap(({ from, to }) =>
      from === to || (from.unit === to.unit && from.name.startsWith(`${to.name}.`)) ? [] : to,
    ),
  );
  const unused = graph.routines.filter(
    (routine) =>
      has(routine, Trait.named) &&
      !used.has(routine) &&
      !routine.entry &&
      !hasRun(graph, routine) &&
      !has(routine, Trait.registered) &&
      !CALLED_BY_NAME.test(shortName(routine)) &&
      !isTestCode(graph, routine),
  );
  if (unused.length === 0) return [];
  const [isPublished, loose, elsewhere] = [
    publicationIn(graph),
    looseNamesIn(graph),
    lazy(() => wordsOfTemplates(graph)),
  ];
  const starts = [...loose].flatMap((name) => (name.endsWith('*') && name.length > 2 ? name.slice(0, -1) : []));
  const isHandedOut = handedToLibraries(graph);
  const candidates = unused.filter((routine) => {
    const name = shortName(routine);
    const isReachable = routine.fact.owner !== undefined || /\.|^$/.test(routine.name) === false;
    return (
      !isPublished(routine) &&
      !(isReachable && (loose.has(name) || starts.some((start) => name.startsWith(start)))) &&
      !isHandedOut(routine) &&
      !mayOverride(graph, routine) &&
      !isMadeByName(graph, routine, loose) &&
      !elsewhere().has(name)
    );
  });
  return [...groupBy(candidates, ({ unit }) => unit)].flatMap(([unit, routines]) => {
    const text = readText(graph.modules.workspace, unit.path) ?? '';
    const module = graph.modules.modules.get(unit.path);
    const isUnsure =
      (module && isGenerated(module)) ||
      /\.(?:vue|svelte|pyi|d\.ts)$/.test(unit.path) ||
      module?.facts?.syntaxErrorLine !== undefined ||
      (module && reachOf(graph.modules).dead.has(module));
    const looksUp = /getattr\((?:self|cls)\b|\bthis\[|\b(?:globals|locals)\(\)|\beval\(/.test(text);
    const isDead = (routine: Routine): boolean =>
      !isInMacro(routine, text) &&
      !(looksUp && (routine.fact.owner !== undefined || /(?:globals|locals|eval)\(/.test(text)));
    return isUnsure
      ? []
      : routines
          .filter(isDead)
          .map((routine) =>
            violationAt(routine, 'dead_function', `Nothing calls or uses ${routine.fact.name}. Remove it.`),
          );
  });
}

/** The first line of a function runs when it is defined, and the last may be shared with the next statement. */
function hasRun({ modules }: CallGraph, { unit, fact }: Routine): boolean {
  const { lines = [], functions = [] } = modules.coverage?.get(unit.path) ?? {};
  const last = unit.family === 'python' ? fact.endLine : fact.endLine - 1;
  return (
    functions.some((line) => line >= fact.line && line <= fact.endLine) ||
    lines.some((line) => line > fact.at[0] && line <= last)
  );
}

/** A finding at the name of a function, which stays the same when the function moves. */
export function violationAt({ unit, fact, name }: Routine, id: string, message: string): Violation {
  const [line, column, length] = fact.at;
  return {
    id,
    file: unit.path,
    line,
    column,
    endLine: line,
    endColumn: column + length,
    message,
    match: fact.name,
    identity: name,
    subjects: [fact.name],
  };
}

/** Tells whether code outside the project may use a function. */
function publicationIn(graph: CallGraph): (routine: Routine) => boolean {
  const { modules, units } = graph;
  const { roles, isUncharted } = reachOf(modules);
  const unusedKeys = new Set(unusedExports(modules).map(({ module, fact }) => `${module.path} ${fact.name}`));
  const isOpen = ({ path }: Unit): boolean => {
    const module = modules.modules.get(path);
    return (
      !!module &&
      /^(?:javascript|python)$/.test(familyOf(path) ?? '') &&
      (roles.get(path) === 'entry' || roles.get(path) === 'support' || isUncharted(module))
    );
  };
  // Nobody imports a name from a Python program that the program has itself imported.
  const offeredBy = (unit: Unit): Written[] => {
    const facts = modules.modules.get(unit.path)?.facts;
    const isProgram = facts?.runs === 'program' && !facts.listsExports && !unit.path.endsWith('__init__.py');
    const borrowed = new Set(isProgram ? facts.exports.flatMap(({ name, imported }) => (imported ? name : [])) : []);
    return [...unit.exports()].flatMap(([name, terms]) =>
      borrowed.has(name) ? [] : terms.map((term): Written => [unit, term]),
    );
  };
  const all = [...units.values()];
  const published = exportedRoutines(
    graph,
    all.filter((unit) => isOpen(unit) && !modules.modules.get(unit.path)?.system.isTest(unit.path)).flatMap(offeredBy),
    true,
  );
  const imported = new Set(
    all.flatMap((unit) =>
      [...unit.exports()].flatMap(([key, terms]) =>
        unusedKeys.has(`${unit.path} ${key}`) || (unit.family === 'python' && key.startsWith('_'))
          ? []
          : terms.flatMap((term) => graph.evaluator.evaluate(unit, term)),
      ),
    ),
  );
  const nearestCrate = modules.tree.nearestWith('Cargo.toml');
  return (routine) => {
    const { path, family } = routine.unit;
    if (family === 'python' && has(routine, Trait.private)) return false;
    if (family === 'python' || family === 'javascript') return published.has(routine) || imported.has(routine);
    if (!has(routine, Trait.public)) return false;
    if (family === 'rust')
      return (
        modules.workspace.has(joinPath(nearestCrate(folderOf(path)) ?? '', 'src/lib.rs')) ||
        !modules.workspace.has(joinPath(nearestCrate(folderOf(path)) ?? '', 'src/main.rs'))
      );
    // An exported method may fit an interface of any library.
    return (
      routine.fact.owner !== undefined || !(modules.modules.get(path)?.facts?.runs || /(?:^|\/)internal\//.test(path))
    );
  };
}
