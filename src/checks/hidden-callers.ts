import type { CallGraph } from '../functions/call-graph.ts';
import { hasExceptions } from '../functions/exceptions.ts';
import { isCall, sitesOf, Trait } from '../functions/facts.ts';
import { calleesOf } from '../functions/link/calls.ts';
import { lineageOf, ownMembers } from '../functions/link/classes.ts';
import type { Routine, Thing, Unit } from '../functions/link/things.ts';
import { has } from '../functions/link/things.ts';
import { Op } from '../functions/terms.ts';
import { readText } from '../support/encoding.ts';
import { offsetsOf } from '../syntax/words.ts';

/** The names of members that are read from something unknown, and may so be those of any function. */
export function looseNamesIn({ units, evaluator }: CallGraph): Set<string> {
  const names = new Set<string>();
  for (const unit of units.values()) {
    const { terms, facts } = unit;
    for (const name of facts.looseNames) names.add(name);
    for (let term = 1; term < terms.count; term++) {
      // Plain scripts share their names, and a Rust macro may put one anywhere.
      if (terms.op(term) === Op.global && unit.family !== 'go' && evaluator.evaluate(unit, term)[0]?.kind === 'outside')
        names.add(terms.string(terms.left(term)).replace(/^.*::/, ''));
      if (terms.op(term) !== Op.get) continue;
      const key = terms.string(terms.right(term));
      const isKnown = (): boolean =>
        evaluator.member(unit, term).some(({ kind, sure }) => !sure && kind !== 'outside' && kind !== 'signature');
      if (
        !names.has(key) &&
        (!isKnown() || evaluator.evaluate(unit, terms.left(term)).some(({ kind }) => kind === 'parameter'))
      )
        names.add(key);
    }
  }
  return names;
}

/** Whatever makes a Python class by its name in a setting calls its methods too. */
export function isMadeByName({ evaluator }: CallGraph, routine: Routine, loose: ReadonlySet<string>): boolean {
  const isNamed = (type: Thing): boolean =>
    type.kind === 'class' && (loose.has(type.fact.name) || !!type.heirs?.some(({ fact }) => loose.has(fact.name)));
  return (
    routine.unit.family === 'python' &&
    !has(routine, Trait.private) &&
    evaluator.concrete(routine.unit, routine.fact.owner ?? 0).some(isNamed)
  );
}

/** A base or an interface may call it, and one from a library may have any method. */
export function mayOverride({ evaluator }: CallGraph, routine: Routine): boolean {
  const { unit, fact } = routine;
  const types = evaluator.concrete(unit, fact.owner ?? 0);
  const name = shortName(routine);
  if (fact.owner !== undefined && types.length === 0) return true;
  return types.some((type) => {
    if (type.kind !== 'class') return true;
    const contracts = (type.fact.contracts ?? []).flatMap((term) =>
      evaluator.concrete(type.unit, term).length > 0 ? evaluator.concrete(type.unit, term) : evaluator.outside('?'),
    );
    // A mixin's methods join those of whatever its heirs extend.
    const joined = (type.heirs ?? []).flatMap((heir) =>
      lineageOf(heir, evaluator).filter(({ kind }) => kind === 'outside'),
    );
    const isHidden =
      unit.family === 'javascript' ? has(routine, Trait.private) && name.startsWith('#') : unit.family === 'go';
    const isLocal = routine.name.split('.').length > 2 && unit.family === 'python';
    return (
      isLocal ||
      [...lineageOf(type, evaluator).slice(1), ...contracts, ...joined].some((above) =>
        above.kind === 'class'
          ? ownMembers(above).has(name) || ownMembers(above).has(`-${name}`)
          : !isHidden && !(above.kind === 'outside' && /^(?:object|abc\.ABC|typing\.Generic)$/.test(above.name)),
      ) ||
      (unit.family === 'go' && isInInterface(name, routine))
    );
  });
}

function isInInterface(name: string, { unit }: Routine): boolean {
  return unit.classes.some((type) => ownMembers(type).has(`-${name}`));
}

/** Forge does not see all that a Rust macro does, so there any further mention in the file counts. */
export function isInMacro(routine: Routine, text: string): boolean {
  const namesakes = routine.unit.functions.filter((each) => shortName(each) === shortName(routine));
  return (
    routine.unit.family === 'rust' &&
    text.includes('macro_rules!') &&
    offsetsOf(shortName(routine), text).length > namesakes.length
  );
}

export function wordsOfTemplates({ modules: { workspace } }: CallGraph): Set<string> {
  const found = new Set<string>();
  for (const path of workspace.paths.filter(
    (each) => NAMES_FUNCTIONS.test(each) && !/lock|(?:^|\/)\.forge\//.test(each),
  )) {
    for (const word of readText(workspace, path)?.match(/[A-Za-z_$][\w$]*/g) ?? []) found.add(word);
  }
  return found;
}

const NAMES_FUNCTIONS =
  /\.(?:html?|vue|svelte|astro|mdx|jinja2?|j2|tmpl|tpl|gohtml|hbs|ejs|njk|pug|txt|ya?ml|toml|cfg|ini|s)$/;

export function shortName({ fact }: Routine): string {
  return fact.name.slice(fact.name.search(/(?<=^|\.)(?:\[.*|[^.]*)$/));
}

/** They keep or show an object, and call none of its methods. */
const ONLY_HOLDS =
  /(?:^|\.)(?:push|append|add|set|log|print|len|isinstance|str|repr|resolve|stringify|expect|assign|freeze|provide)$/;

/** Tells whether a function is a public method of an object that a library is given, and that may call it. */
export function handedToLibraries({ units, evaluator }: CallGraph): (routine: Routine) => boolean {
  const types = new Set<Thing>();
  const add = (unit: Unit, entries: number, depth: number): void => {
    for (const found of unit.terms.entries(entries).flatMap(([, term]) => evaluator.evaluate(unit, term))) {
      const thing = found.sure ?? found;
      if (thing.kind === 'object' && depth < 3) add(thing.unit, thing.term, depth + 1);
      else if (thing.kind === 'instance' && thing.isExact && thing.type.kind === 'class')
        for (const type of lineageOf(thing.type, evaluator)) types.add(type);
    }
  };
  for (const unit of [...units.values()].filter(hasExceptions)) {
    for (const { term } of sitesOf(unit.facts).filter(isCall)) {
      const [callee] = unit.terms.right(term) ? calleesOf(evaluator, unit, term) : [];
      if (callee?.kind === 'outside' && !ONLY_HOLDS.test(callee.name)) add(unit, unit.terms.right(term), 0);
    }
  }
  return (routine) =>
    !has(routine, Trait.private) &&
    evaluator.concrete(routine.unit, routine.fact.owner ?? 0).some((type) => types.has(type));
}
