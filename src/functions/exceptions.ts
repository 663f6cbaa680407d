import { ensure, groupBy, uniqueBy } from '../support/collections.ts';
import { compareText } from '../support/text.ts';
import { dropsRejections, programsOf } from './applications.ts';
import type { CallGraph } from './call-graph.ts';
import { ANSWERED, CHAIN_RAISES, canonicalName, LIBRARY_RAISES, PARENTS, REJECTING } from './exception-tables.ts';
import type { Guard, Site } from './facts.ts';
import { isCall, sitesOf, Trait, Use } from './facts.ts';
import { calleesOf } from './link/calls.ts';
import { lineageOf } from './link/classes.ts';
import type { Class, Routine, Thing, Unit } from './link/things.ts';
import { has } from './link/things.ts';
import { ANY_KEY } from './terms.ts';

interface ExceptionType {
  name: string;
  /** Itself and all above it: classes of the project, and the names of others. */
  lineage: readonly (Class | string)[];
}

/** An exception that can leave a function. */
export interface Raised {
  type: ExceptionType;
  /** It comes out of the function's promise, and not out of the call. */
  isAsync: boolean;
  /** The function, and the place in it at which the exception is raised or comes in. */
  routine: Routine;
  line: number;
  column: number;
  /** The same exception in the function that is called there. */
  inner?: Raised;
}

/** Works out what can leave each function of Python and the scripts. `configured` adds to what libraries raise. */
export class Exceptions {
  readonly #graph: CallGraph;
  readonly #configured: ReadonlyMap<string, readonly string[]>;
  readonly #shareProgram: (a: string, b: string) => boolean;
  readonly #types = new Map<Class | string, ExceptionType>();
  readonly #raised = new Map<Routine, Raised[]>();

  constructor(graph: CallGraph, configured: ReadonlyMap<string, readonly string[]>) {
    this.#graph = graph;
    this.#configured = configured;
    this.#shareProgram = programsOf(graph.modules);
    const pending: Raised[] = [];
    const offer = (raised: Raised, site: Pick<Site, 'use' | 'guard'>): void => {
      const { routine, type, isAsync } = raised;
      // A `try` sees a rejection only if it waits for it.
      if (isAsync && site.use === Use.callDropped) return;
      if (!(isAsync && site.use === Use.callReturned) && !this.#escapes(routine.unit, site.guard, type)) return;
      const own = { ...raised, isAsync: has(routine, Trait.async) || (isAsync && site.use !== Use.call) };
      const known = ensure(this.#raised, routine, () => []);
      if (known.some((each) => each.type === type && each.isAsync === own.isAsync)) return;
      known.push(own);
      pending.push(own);
    };
    for (const unit of graph.units.values()) {
      for (const site of hasExceptions(unit) ? sitesOf(unit.facts) : [])
        for (const raised of this.#raisedAt(unit, site)) offer(raised, site);
    }
    const incoming = groupBy(graph.edges, ({ to }) => to);
    for (const inner of pending) {
      const edges = incoming.get(inner.routine) ?? [];
      // A callback fails for whoever handed it over, unless the function that calls it catches that.
      const calls = edges.filter(({ bond }) => bond === 'passed');
      const isPassedOn = calls.some(
        ({ from, guard, use }) =>
          !(inner.isAsync && use === Use.callDropped) && this.#escapes(from.unit, guard, inner.type),
      );
      for (const { from, bond, use, guard, line, column } of edges) {
        const isDirect = bond === 'sure' || bond === 'possible' || use === Use.handNow;
        const isThrough =
          bond === 'handed' ? isPassedOn : bond === 'named' && isCall({ use }) && (isPassedOn || calls.length === 0);
        if (isDirect || isThrough)
          offer({ ...inner, routine: from, line, column, inner }, { guard, use: isCall({ use }) ? use : Use.call });
      }
    }
  }

  /** One for each type, by name. */
  of(routine: Routine): Raised[] {
    return uniqueBy(this.#raised.get(routine) ?? [], ({ type }) => type).sort((a, b) =>
      compareText(a.type.name, b.type.name),
    );
  }

  /** The names of the project's classes, and of the exceptions that are known or raised. */
  names(): string[] {
    const own = [...this.#graph.units.values()].flatMap(({ classes }) => classes.map(({ fact }) => fact.name));
    return [...own, ...PARENTS.keys(), ...PARENTS.values(), ...[...this.#types.values()].map(({ name }) => name)];
  }

  /** Who takes an exception that leaves an entry point. */
  handlerOf({ routine, type, isAsync }: Raised): 'framework' | 'handler' | undefined {
    const { entry, unit } = routine;
    const answered = entry && ANSWERED[entry.kind];
    if (answered && type.lineage.some((each) => typeof each === 'string' && answered.test(each))) return 'framework';
    const { evaluator, units } = this.#graph;
    const takes = (home: Unit): boolean =>
      home.facts.handlers.some(([framework, term, handler = 0, parameters]) => {
        const fits =
          !parameters ||
          evaluator
            .concrete(home, handler)
            .some((thing) => thing.kind === 'function' && thing.fact.parameters.length === parameters);
        return (
          fits &&
          !(
            framework === 'express' &&
            isAsync &&
            !routine.isWrapped &&
            dropsRejections(this.#graph.modules, unit.path)
          ) &&
          (term === 0 || this.#catches(home, [term], type))
        );
      });
    const homes = entry?.kind === 'route' ? [...units.values()].filter((each) => each.facts.handlers.length > 0) : [];
    return homes.some((home) => this.#shareProgram(home.path, unit.path) && takes(home)) ? 'handler' : undefined;
  }

  #raisedAt(unit: Unit, site: Site): Raised[] {
    const { evaluator } = this.#graph;
    const routine = unit.functions[site.from] as Routine;
    const at = (type: ExceptionType, isAsync = false): Raised => ({
      type,
      isAsync,
      routine,
      line: site.line,
      column: site.column,
    });
    if (site.use === Use.raise) {
      const types = evaluator.concrete(unit, site.term).flatMap((thing) => this.#typeOf(thing, unit) ?? []);
      // A method that only says so is there to be overridden.
      const isAbstract = types[0]?.name === 'NotImplementedError' && routine.fact.owner !== undefined;
      return isAbstract ? [] : (types.length > 0 ? types : [this.#named('unknown', unit)]).map((type) => at(type));
    }
    return (isCall(site) ? calleesOf(evaluator, unit, site.term) : []).flatMap((found) => {
      const callee = found.sure ?? found;
      if (callee.kind !== 'outside') return [];
      const { name } = callee;
      const own = this.#configured.get(name) ?? this.#configured.get(name.replaceAll('()', ''));
      const names = own ?? LIBRARY_RAISES.get(name) ?? CHAIN_RAISES.find(([test]) => test.test(name))?.[1] ?? [];
      const isForeign = !own && !name.includes('.') && (name === 'open') !== (unit.family === 'python');
      return isForeign
        ? []
        : names.map((type) => at(this.#classNamed(type) ?? this.#named(type, unit), REJECTING.test(name)));
    });
  }

  /** The configuration may name an exception of the project's own. */
  #classNamed(name: string): ExceptionType | undefined {
    const classes =
      this.#configured.size > 0 && !name.includes('.')
        ? [...this.#graph.units.values()].flatMap((unit) => unit.classes.filter(({ fact }) => fact.name === name))
        : [];
    return classes[0] && classes.length === 1 ? this.#typeOf(classes[0], classes[0].unit) : undefined;
  }

  #typeOf(found: Thing, unit: Unit): ExceptionType | undefined {
    const thing = found.sure ?? found;
    const type = thing.kind === 'instance' ? thing.type : thing;
    if (type.kind === 'outside') {
      const name = type.name.replace(/\(\)$/, '');
      return /(?:^|\.)[A-Z]\w*$|^http-errors|^@hapi|\.(?:error|timeout)$/.test(name)
        ? this.#named(name, unit)
        : undefined;
    }
    if (type.kind !== 'class') return undefined;
    return ensure(this.#types, type, () => {
      const above = lineageOf(type, this.#graph.evaluator).flatMap((each): readonly (Class | string)[] =>
        each.kind === 'class' ? [each] : each.kind === 'outside' ? this.#named(each.name, unit).lineage : [],
      );
      return { name: type.fact.name, lineage: above };
    });
  }

  #named(written: string, { family }: Unit): ExceptionType {
    const name = canonicalName(written);
    return ensure(this.#types, `${family} ${name}`, () => {
      const lineage = [name];
      for (let parent = PARENTS.get(name); parent; parent = PARENTS.get(parent)) lineage.push(parent);
      const top =
        family !== 'python' ? ['Error'] : lineage.includes('BaseException') ? [] : ['Exception', 'BaseException'];
      return { name, lineage: [...lineage, ...top] };
    });
  }

  #catches(unit: Unit, terms: readonly number[], type: ExceptionType): boolean {
    const { evaluator } = this.#graph;
    const things = terms
      .flatMap((term) => evaluator.concrete(unit, term))
      .flatMap((thing) => (thing.kind === 'object' ? evaluator.memberOf(thing, ANY_KEY) : thing));
    return things.some((found) => {
      const thing = found.sure ?? found;
      return thing.kind === 'outside'
        ? type.lineage.includes(canonicalName(thing.name))
        : thing.kind === 'class' && type.lineage.includes(thing);
    });
  }

  #escapes(unit: Unit, guard: number, type: ExceptionType): boolean {
    const { outer, clauses } = unit.facts.guards[guard] as Guard;
    if (guard === 0) return true;
    const clause = clauses.find(({ types }) => types.length === 0 || this.#catches(unit, types, type));
    if (!clause) return this.#escapes(unit, outer, type);
    return clause.rethrows.some(
      (rethrow) =>
        (rethrow.only.length === 0 || this.#catches(unit, rethrow.only, type)) &&
        !this.#catches(unit, rethrow.except, type) &&
        this.#escapes(unit, rethrow.guard, type),
    );
  }
}

export function hasExceptions({ family }: Unit): boolean {
  return family === 'python' || family === 'javascript';
}

/** From the function to the place where the exception starts. */
export function wayOf(raised: Raised): Raised[] {
  return raised.inner ? [raised, ...wayOf(raised.inner)] : [raised];
}

/** Whether a name that a user wrote covers a type: its own, or that of one above it, with or without its module. */
export function isCoveredBy({ lineage }: ExceptionType, written: string): boolean {
  const name = canonicalName(written);
  return lineage.some((each) =>
    typeof each === 'string' ? `.${each}`.endsWith(`.${name}`) : `.${name}`.endsWith(`.${each.fact.name}`),
  );
}
