import { ANY_KEY, SOME_KEY } from '../terms.ts';
import { argumentFor, codeOf } from './calls.ts';
import { inherited, lineageOf, overridesOf } from './classes.ts';
import type { Namespaces } from './namespaces.ts';
import type { Instance, Resolver, Thing, Value } from './things.ts';
import { alone, each, guessed, instanceOf, NOTHING, objectOf, union } from './things.ts';

function elementAt(elements: readonly Value[], key: string): Value {
  const [from, to] = key.split(':');
  if (to !== undefined) return [{ kind: 'slice', elements: elements.slice(Number(from), to ? Number(to) : undefined) }];
  return key === ANY_KEY
    ? guessed(elements.reduce(union, NOTHING))
    : /^-?\d+$/.test(key)
      ? (elements.at(Number(key)) ?? NOTHING)
      : NOTHING;
}

/** Tells what a key of a thing stands for. */
export class Members {
  readonly #resolver: Resolver;
  readonly #namespaces: Namespaces;
  readonly #spreading = new Set<Thing>();

  constructor(resolver: Resolver, namespaces: Namespaces) {
    this.#resolver = resolver;
    this.#namespaces = namespaces;
  }

  memberOf(thing: Thing, key: string): Value {
    if (key === SOME_KEY) {
      const isWritten =
        thing.kind === 'slice' ||
        (thing.kind === 'object' && thing.unit.terms.entries(thing.term).some(([name]) => /^#\d/.test(name)));
      return isWritten || thing.kind === 'instance' ? NOTHING : this.memberOf(thing, ANY_KEY);
    }
    switch (thing.kind) {
      case 'outside':
        return key === 'default'
          ? alone(thing)
          : key === ANY_KEY
            ? NOTHING
            : this.#resolver.outside(`${thing.name}.${key}`);
      case 'module':
        return key === ANY_KEY ? NOTHING : this.#namespaces.memberOf(thing, key);
      case 'list':
        if (key.includes(':')) return alone(thing);
        return /^(?:\*|-?\d+)$/.test(key) || (thing.unit.family !== 'javascript' && !/^[a-z_]+$/.test(key))
          ? this.#resolver.evaluate(thing.unit, thing.term)
          : NOTHING;
      case 'slice':
        return thing.isShuffled && key !== ANY_KEY ? NOTHING : elementAt(thing.elements, key);
      case 'object':
        return this.#entryOf(thing, key);
      case 'super':
        return this.#inherited(lineageOf(thing.type, this.#resolver).slice(1), key, false) ?? NOTHING;
      case 'function':
        return key === 'prototype' ? objectOf(this.#resolver, thing, false) : this.#stored(thing, key);
      case 'class':
        if (key === 'prototype') return objectOf(this.#resolver, thing, false);
        return this.#inherited(lineageOf(thing, this.#resolver), key, true) ?? NOTHING;
      case 'instance':
        return key === ANY_KEY ? this.#iterated(thing).element : this.#ofInstance(thing, key);
      default:
        return NOTHING;
    }
  }

  #ofInstance({ type, isExact, given }: Instance, key: string): Value {
    if (type.kind === 'function') return this.#stored(instanceOf(type, false), key);
    const member = this.#inherited(lineageOf(type, this.#resolver), key, false) ?? NOTHING;
    const [maker] = given ? codeOf(this.#resolver, type) : [];
    const others = member.filter((thing) => thing.kind !== 'parameter' || thing.owner !== maker);
    if (others.length < member.length) this.#resolver.leaveOpen();
    // A field that the constructor fills has what this very object was made with, unless something replaces that.
    const found =
      !given || others.length > 0
        ? others
        : each(member, (thing) =>
            thing.kind === 'parameter' ? argumentFor(this.#resolver, thing, given, 0) : NOTHING,
          );
    return isExact || !type.heirs || key.startsWith('#') ? found : union(found, overridesOf(type, key, this.#resolver));
  }

  #inherited(lineage: readonly Thing[], key: string, isStatic: boolean): Value | undefined {
    const [own] = lineage;
    const patched = !isStatic && own?.kind === 'class' ? own.instances?.[0] : undefined;
    const assigned = patched?.stored?.has(key)
      ? this.#stored(patched, key).filter((thing) => (thing.sure ?? thing).kind === 'function')
      : NOTHING;
    if (
      assigned.length > 0 &&
      own?.kind === 'class' &&
      !inherited([own], key, this.#resolver)?.some(({ kind }) => kind === 'function')
    )
      return guessed(assigned);
    const found = inherited(lineage, key, this.#resolver, isStatic);
    if (found?.length) return found;
    for (const type of lineage) {
      const stored =
        type.kind === 'class' || type.kind === 'function'
          ? this.#stored(isStatic ? type : instanceOf(type, false), key)
          : NOTHING;
      if (stored.length > 0) return stored;
    }
    const library = found ? undefined : lineage.find(({ kind }) => kind === 'outside');
    return library?.kind === 'outside' && library.name !== '?'
      ? this.#resolver.outside(`${library.name}().${key}`)
      : found;
  }

  #stored(thing: Thing, key: string): Value {
    this.#resolver.leaveOpen();
    const written = key === ANY_KEY ? [...(thing.stored?.values() ?? [])].flat() : thing.stored?.get(key);
    const value = (written ?? []).reduce(
      (all, [unit, term]) => union(all, this.#resolver.concrete(unit, term)),
      NOTHING,
    );
    return key === ANY_KEY ? guessed(value) : value;
  }

  #entryOf(object: Thing & { kind: 'object' }, key: string): Value {
    const { unit, term } = object;
    const all = unit.terms.entries(term);
    const entries = all.filter(([name]) => !/^#\d/.test(name));
    const length = Number(all.find(([name]) => /^#\d/.test(name))?.[0].slice(1));
    if (length && /^-\d|:/.test(key)) {
      const byKey = new Map(entries);
      return elementAt(
        Array.from({ length: Math.min(length, 200) }, (_, at) =>
          this.#resolver.evaluate(unit, byKey.get(String(at)) ?? 0),
        ),
        key,
      );
    }
    const stored = this.#stored(object, key);
    if (object.replaced?.has(key)) return stored;
    if (key === ANY_KEY)
      return entries.reduce(
        (found, [name, value]) => union(found, name ? guessed(this.#resolver.evaluate(unit, value)) : NOTHING),
        stored,
      );
    for (const [name, value] of entries.toReversed()) {
      const found =
        name === key
          ? this.#resolver.evaluate(unit, value)
          : name === ''
            ? this.#fromSpread(object, value, key)
            : NOTHING;
      if (found.length > 0) return union(found, guessed(stored));
    }
    const unplaced = /^\d+$/.test(key) ? entries.filter(([name]) => name === ANY_KEY) : [];
    return unplaced.reduce((found, [, value]) => union(found, guessed(this.#resolver.evaluate(unit, value))), stored);
  }

  #fromSpread(object: Thing & { kind: 'object' }, spread: number, key: string): Value {
    // Objects can be spread into each other in a circle.
    if (this.#spreading.has(object) || this.#spreading.size > 3) return NOTHING;
    this.#spreading.add(object);
    const value = each(this.#resolver.concrete(object.unit, spread), (thing) => this.memberOf(thing, key));
    this.#spreading.delete(object);
    return value;
  }

  /** The methods that a loop over something calls, and what it then gets. */
  iteration(value: Value): Value {
    return each(value, (thing) => (thing.kind === 'instance' ? this.#iterated(thing).methods : NOTHING));
  }

  #iterated(instance: Instance): { methods: Value; element: Value } {
    const isPython = instance.type.unit.family === 'python';
    const results = (methods: Value): Value =>
      each(methods, (method) =>
        method.kind === 'function' ? this.#resolver.concrete(method.unit, method.fact.result) : NOTHING,
      );
    const start = this.#ofInstance(instance, isPython ? '__iter__' : 'Symbol.iterator');
    const next = each(results(start), (iterator) =>
      iterator.kind === 'list' ? NOTHING : this.memberOf(iterator, isPython ? '__next__' : 'next'),
    );
    const yielded = each(results(start), (iterator) =>
      iterator.kind === 'list' ? this.memberOf(iterator, ANY_KEY) : NOTHING,
    );
    return {
      methods: union(start, next),
      element: union(yielded, isPython ? results(next) : each(results(next), (step) => this.memberOf(step, 'value'))),
    };
  }
}
