import { hasExceptions, wayOf } from '../functions/exceptions.ts';
import type { RaisesAnswer } from '../model/calls.ts';
import { ForgeError } from '../model/errors.ts';
import { exceptionsOf } from '../pipeline/function-checks.ts';
import type { Project } from '../pipeline/project.ts';
import { listedFunction, routineNamed } from './calls.ts';
import { loadCallGraph } from './load-graph.ts';

/** The exceptions that can leave one function, or each entry point but the tests. */
export async function listRaises(project: Project, symbol: string | undefined): Promise<RaisesAnswer> {
  const { graph, notices } = await loadCallGraph(project);
  const named = symbol === undefined ? undefined : routineNamed(project, graph, symbol);
  if (named && !hasExceptions(named.unit))
    throw new ForgeError(
      `${named.id} is in a language without exceptions.`,
      'Name a function in Python, JavaScript or TypeScript.',
    );
  const exceptions = await exceptionsOf(project, graph);
  const routines = named
    ? [named]
    : graph.routines.filter(({ entry, unit }) => entry && entry.kind !== 'test' && hasExceptions(unit));
  const functions = routines.map((routine) => ({
    ...listedFunction(routine),
    raises: exceptions.of(routine).map((raised) => {
      const way = wayOf(raised);
      const origin = way.at(-1) ?? raised;
      return {
        type: raised.type.name,
        file: origin.routine.unit.path,
        line: origin.line,
        path: way.map((step) => step.routine.id),
        handled: exceptions.handlerOf(raised),
      };
    }),
  }));
  return { version: 1, functions, notices };
}
