import type { ModuleGraph } from '../../graph/graph.ts';
import { CONVENTIONS, HTTP_METHOD, VIEW_METHOD } from '../entry-points.ts';
import { Op } from '../terms.ts';
import { inherited, lineageOf, ownMembers } from './classes.ts';
import type { Evaluator } from './evaluator.ts';
import type { Routine, Unit } from './things.ts';

/** Marks the functions that frameworks, test runners and the system call. */
export function markEntries(units: readonly Unit[], modules: ModuleGraph['modules'], evaluator: Evaluator): void {
  const later: [Routine, Routine['entry']][] = [];
  for (const unit of units) {
    const { path, facts } = unit;
    const module = modules.get(path);
    const isTest = module?.system.isTest(path);
    for (const { kind, label, handler, isMiddleware } of facts.entries) {
      // In a test, `get('/a', …)` is as likely a client's call; elsewhere, `test` is any function.
      if (unit.family === 'javascript' && (kind === 'test') !== isTest) continue;
      const isWrapped = unit.terms.op(handler) === Op.call;
      // What a wrapper returns runs before the handler.
      for (const thing of isWrapped && kind === 'route' ? evaluator.concrete(unit, handler) : [])
        if (thing.kind === 'function' && unit.family === 'go') later.push([thing, { kind, label }]);
      for (const routine of handlersAt(unit, handler, evaluator, 0)) {
        routine.isWrapped ||= isWrapped;
        const method = routine.name.split('.').at(-1) ?? '';
        const own =
          kind === 'route' &&
          routine.fact.owner &&
          HTTP_METHOD.test(method) &&
          unit.family === 'python' &&
          unit.terms.op(handler) !== Op.function;
        const entry = { kind, label: own ? label.replace(/^\S+/, method.toUpperCase()) : label || routine.name };
        if (isMiddleware) later.push([routine, entry]);
        else routine.entry ??= entry;
      }
    }
    for (const { file, name, kind, label = '$name', isExport } of CONVENTIONS) {
      const place = file.exec(path);
      const named = !place
        ? []
        : isExport
          ? [...unit.exports()]
              .filter(([key]) => name.test(key))
              .flatMap(([key, [term = 0]]) => handlersAt(unit, term, evaluator, 0).map((routine) => ({ key, routine })))
          : unit.functions
              .filter((routine) => name.test(routine.name))
              .map((routine) => ({ key: routine.name, routine }));
      // Next leaves the names of groups out of an address.
      const route = (place?.[1] ?? '').replace(/\([^/]*\)(?:\/|$)/g, '').replace(/\/$/, '');
      for (const { key, routine } of named)
        routine.entry ??= { kind, label: label.replace(/\$(?:name|1)/g, (slot) => (slot === '$1' ? route : key)) };
    }
    const [top] = unit.functions;
    const isProgram = module?.facts?.runs === 'program' || path.endsWith('__main__.py');
    if (top && isProgram && !isTest && (unit.family === 'python' || unit.family === 'javascript'))
      top.entry = { kind: 'main', label: path };
  }
  for (const [routine, entry] of later)
    if (entry?.label.startsWith('USE') !== true || routine.fact.parameters.length < 4) routine.entry ??= entry;
}

/** In `wrap(handler)`, the handler is meant; in `makeHandler()`, what that returns. */
function handlersAt(unit: Unit, term: number, evaluator: Evaluator, depth: number): Routine[] {
  const { terms } = unit;
  if (terms.op(term) === Op.call && depth < 5) {
    const callee = terms.left(term);
    if (terms.op(callee) === Op.get && terms.string(terms.right(callee)) === 'as_view')
      return handlersAt(unit, terms.left(callee), evaluator, depth + 1);
    const isCode = (given: number): boolean =>
      terms.op(given) === Op.call || evaluator.evaluate(unit, given).some(({ kind }) => kind === 'function');
    const wrapped = terms
      .entries(terms.right(term))
      .flatMap(([, given]) => (isCode(given) ? handlersAt(unit, given, evaluator, depth + 1) : []));
    if (wrapped.length > 0) return wrapped;
  }
  const value = evaluator.concrete(unit, term);
  const original = value.flatMap((thing) => (thing.kind === 'wrapped' ? thing.inner : []));
  return (original.length > 0 ? original : value).flatMap((found) => {
    const thing = found.sure ?? found;
    const type = thing.kind === 'instance' ? thing.type : thing;
    if (type.kind !== 'class' || unit.family === 'javascript') return thing.kind === 'function' ? thing : [];
    const keys = lineageOf(type, evaluator).flatMap((above) =>
      above.kind === 'class' ? [...ownMembers(above).keys()] : [],
    );
    const methods = keys
      .filter((key) => VIEW_METHOD.test(key))
      .flatMap((key) => inherited(lineageOf(type, evaluator), key, evaluator) ?? []);
    return methods.filter((method) => method.kind === 'function');
  });
}
