import { LIMITS } from '../../model/limits.ts';
import { ensure, groupBy } from '../../support/collections.ts';
import type { Class, Resolver, Thing, Unit, Value, Written } from './things.ts';
import { guessed, NOTHING, union } from './things.ts';

export function ownMembers(type: Class): Map<string, Written[]> {
  if (!type.members) {
    type.members = new Map();
    addMembers(type, type.unit, type.fact.members);
  }
  return type.members;
}

function addMembers(type: Class, unit: Unit, entries: number): void {
  for (const [key, term] of unit.terms.entries(entries)) ensure(ownMembers(type), key, () => []).push([unit, term]);
}

/** The class and all above it, in the order in which a member is looked for. */
export function lineageOf(type: Class, resolver: Resolver): readonly Thing[] {
  if (type.lineage) return type.lineage;
  type.lineage = [type];
  const written = [...type.fact.bases.map((term): Written => [type.unit, term]), ...(type.traits ?? [])];
  const bases = written.flatMap(([unit, term]) => {
    const found = resolver.concrete(unit, term).map((thing) => thing.sure ?? thing);
    return found.length > 0 ? found : resolver.outside('?');
  });
  const all = [type, ...bases.flatMap((base) => (base.kind === 'class' ? lineageOf(base, resolver) : [base]))];
  // A base that two classes share comes after both.
  type.lineage = all.filter((thing, at) => (at === 0 || thing !== type) && (at === 0 || all.lastIndexOf(thing) === at));
  return type.lineage;
}

/** A member of a class, by what its first class that has one says. Undefined if none has. */
export function inherited(
  lineage: readonly Thing[],
  key: string,
  resolver: Resolver,
  isStatic = false,
): Value | undefined {
  for (const type of lineage) {
    if (type.kind !== 'class') continue;
    const members = ownMembers(type);
    const written = (isStatic ? members.get(`+${key}`) : undefined) ?? members.get(key);
    if (written) return valueOfMember(written, resolver);
    if (members.has(`-${key}`)) return [{ kind: 'signature', result: members.get(`(${key}`)?.[0] }];
  }
  return undefined;
}

/** A declared field outweighs what is assigned to it. */
function valueOfMember(written: readonly Written[], resolver: Resolver): Value {
  const [first = NOTHING, ...rest] = written.map(([unit, term]) => resolver.evaluate(unit, term));
  const isMethod = first.some(({ kind }) => kind === 'function');
  return rest.reduce(
    (all, value) =>
      all.length === 0 ? value : union(all, isMethod || first[0]?.kind !== 'instance' ? guessed(value) : NOTHING),
    first,
  );
}

/** The members of that name in the classes below one, any of which may be the one that runs. */
export function overridesOf(type: Class, key: string, resolver: Resolver): Value {
  const below = new Set(type.heirs);
  let found = NOTHING;
  for (const heir of below) {
    for (const next of heir.heirs ?? []) below.add(next);
    // A class may get its method for an interface from its base.
    const value = type.fact.isInterface
      ? inherited(lineageOf(heir, resolver), key, resolver)
      : ownMembers(heir).has(key)
        ? inherited([heir], key, resolver)
        : undefined;
    found = union(found, guessed((value ?? NOTHING).filter(({ kind }) => kind === 'function')));
    if (found.length >= LIMITS.callTargets - 1) break;
  }
  return found;
}

/** Puts methods with their types, and each class under those that it extends or implements. */
export function arrangeClasses(units: readonly Unit[], resolver: Resolver): void {
  const classesOf = (unit: Unit, term: number): Class[] =>
    resolver.evaluate(unit, term).filter((thing) => thing.kind === 'class');
  for (const unit of units) {
    for (const [term, members, trait] of unit.facts.attached) {
      for (const type of classesOf(unit, term)) {
        addMembers(type, unit, members);
        if (trait && classesOf(unit, trait).length > 0) type.traits = [...(type.traits ?? []), [unit, trait]];
      }
    }
  }
  const adopt = (parent: Class, heir: Class): void => {
    parent.heirs ??= [];
    if (parent !== heir) parent.heirs.push(heir);
  };
  const classes = units.flatMap((unit) => unit.classes);
  for (const type of classes) {
    const { unit, fact, traits = [] } = type;
    // A Go type that embeds another overrides nothing for it.
    const above =
      unit.family === 'go' ? [] : [...fact.bases, ...(fact.contracts ?? [])].map((term): Written => [unit, term]);
    for (const [home, term] of [...above, ...traits]) for (const parent of classesOf(home, term)) adopt(parent, type);
  }
  for (const family of ['go', 'python'])
    for (const [contract, type] of implementations(
      classes.filter(({ unit }) => unit.family === family),
      resolver,
    ))
      if (!contract.heirs?.includes(type)) adopt(contract, type);
}

/** A type implements each of Go's interfaces, and of Python's protocols, of which it has all the methods. */
function implementations(classes: readonly Class[], resolver: Resolver): [contract: Class, type: Class][] {
  const keysOf = (type: Class): string[] =>
    lineageOf(type, resolver).flatMap((each) => (each.kind === 'class' ? [...ownMembers(each).keys()] : []));
  const isContract = ({ unit, fact }: Class): boolean =>
    fact.isInterface === true ||
    (unit.family === 'python' &&
      fact.bases.some((base) =>
        resolver.evaluate(unit, base).some((each) => each.kind === 'outside' && each.name.endsWith('.Protocol')),
      ));
  const contracts = classes.filter(isContract);
  const having = groupBy(
    classes.flatMap((type) =>
      contracts.length === 0 || isContract(type) ? [] : keysOf(type).map((key) => ({ key, type })),
    ),
    ({ key }) => key,
  );
  return contracts.flatMap((contract) => {
    const [first, ...rest] = keysOf(contract).flatMap((key) =>
      key.startsWith('-') || contract.unit.family === 'python'
        ? [new Set(having.get(key.replace(/^-/, ''))?.map(({ type }) => type))]
        : [],
    );
    return [...(first ?? [])]
      .filter((type) => rest.every((others) => others.has(type)))
      .map((type): [Class, Class] => [contract, type]);
  });
}
