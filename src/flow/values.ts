import { PLAIN_LABEL } from '../model/flow.ts';
import { LIMITS } from '../model/limits.ts';
import type { Span } from '../model/span.ts';
import { sameSpan } from '../model/span.ts';

/** The places that a value has passed, latest first. */
interface Via {
  place: Span;
  previous?: Via;
}

/** What a summary calls an argument or a variable of its caller, and the part of it that is meant. */
interface Input {
  index: number;
  path: readonly string[];
  /** The value is not that part itself, but is `made` from all of it, or is a field `picked` from what was so made. */
  use?: 'made' | 'picked';
}

/** One reason for which a value counts: a source, or else an input that may turn out to hold one. */
export interface Taint {
  /** Tells taints apart. The way that one took does not count. */
  key: string;
  label: string;
  origin?: Span;
  input?: Input;
  via?: Via;
  /** The fields of such a value are not tainted: a token is sensitive, and its expiry date is not. */
  isShallow?: boolean;
}

/** A field that is not listed has the value's own taints, and those of the field `*`, which stands for any. */
export interface Value {
  taints: readonly Taint[];
  fields?: ReadonlyMap<string, Value>;
  /** It is harmless, whatever it is called. */
  isCleansed?: boolean;
}

export const CLEAN: Value = { taints: [] };
export const CLEANSED: Value = { taints: [], isCleansed: true };
export const ANY = '*';
/** The field in which a table keeps what is known of the keys that were computed for it. */
export const KEYS = '<keys>';

/** Below this depth, the fields of a value are not told apart. */
const DEEPEST = 8;
const DEEPEST_INPUT = 3;
/** Further sources of one label would give no further finding. */
const MOST_SOURCES = 24;
/** Fields that hold all of their owner. */
const WHOLE = /^(?:\*|\d+|value|raw|text|current)$/;

export function sourced(origin: Span, label: string = PLAIN_LABEL): Value {
  return { taints: [{ key: `${label} ${origin.start} ${origin.end}`, label, origin, via: { place: origin } }] };
}

export function inputAt(index: number): Value {
  return { taints: [withInput({ index, path: [] }, undefined)] };
}

function withInput(input: Input, via: Via | undefined): Taint {
  return { key: `${input.index} ${input.use} ${input.path.join('.')}`, label: PLAIN_LABEL, input, via };
}

/** The same value as a whole, of which no field is tainted. */
export function shallow(value: Value): Value {
  const taints = madeOf(value).taints.map((each) =>
    each.isShallow ? each : { ...each, key: `${each.key} shallow`, isShallow: true },
  );
  return taints.length > 0 ? { taints: united([], taints) } : CLEAN;
}

export function relabelled(taint: Taint, label: string): Taint {
  return { ...taint, label, key: `${label} ${taint.origin?.start} ${taint.origin?.end}` };
}

export function isClean({ taints, fields }: Value): boolean {
  return taints.length === 0 && (!fields || [...fields.values()].every(isClean));
}

/** `a` itself if `b` adds nothing. */
function united(a: readonly Taint[], b: readonly Taint[]): readonly Taint[] {
  let all = a;
  for (const taint of a === b ? [] : b) {
    const isKnown = (each: Taint): boolean =>
      each.key === taint.key ||
      (all.length >= MOST_SOURCES &&
        !!each.origin &&
        each.label === taint.label &&
        each.isShallow === taint.isShallow &&
        !taint.input);
    if (!all.some(isKnown)) all = [...all, taint];
  }
  return all;
}

/** What is either of two values. It is `a` itself if `b` adds nothing, which is how a loop is seen to have settled. */
export function either(a: Value, b: Value): Value {
  if (a === b) return a;
  const taints = united(a.taints, b.taints);
  let fields = a.fields;
  for (const key of new Set([...(a.fields?.keys() ?? []), ...(b.fields?.keys() ?? [])])) {
    const own = listed(a, key);
    const both = either(own, listed(b, key));
    if (both !== own || (!fields?.has(key) && taints !== a.taints)) fields = new Map(fields).set(key, both);
  }
  const isCleansed = a.isCleansed && b.isCleansed;
  return taints === a.taints && fields === a.fields && !isCleansed === !a.isCleansed
    ? a
    : { taints, fields, isCleansed };
}

/** What is put together from all of these, and has no fields of its own. */
export function madeOf(...parts: Value[]): Value {
  let taints: readonly Taint[] = [];
  for (const part of parts) {
    const own = part.taints.map((each) =>
      each.input && !each.input.use ? withInput({ ...each.input, use: 'made' }, each.via) : each,
    );
    taints = united(taints, own);
    for (const field of part.fields?.values() ?? []) taints = united(taints, madeOf(field).taints);
  }
  return taints.length > 0 ? { taints } : CLEAN;
}

function listed(value: Value, key: string): Value {
  const own = value.fields?.get(key);
  if (own) return own;
  const taints = value.taints.flatMap((taint): Taint[] => {
    const { input, isShallow, via } = taint;
    if (!input || isShallow) return isShallow && !WHOLE.test(key) ? [] : [taint];
    if (input.use) return [WHOLE.test(key) ? taint : withInput({ ...input, use: 'picked' }, via)];
    return [
      withInput(
        input.path.length < DEEPEST_INPUT ? { ...input, path: [...input.path, key] } : { ...input, use: 'made' },
        via,
      ),
    ];
  });
  return key === KEYS ? { taints } : either({ taints }, value.fields?.get(ANY) ?? CLEAN);
}

export function fieldOf(value: Value, key: string): Value {
  if (value.isCleansed || (value.taints.length === 0 && !value.fields)) return CLEAN;
  const own = listed(value, key);
  if (key !== ANY) return own;
  return [...(value.fields ?? [])].reduce((all, [name, field]) => (name === KEYS ? all : either(all, field)), own);
}

/** The value with another at a path. Where the write may have gone elsewhere, the old one counts too. */
export function withField(value: Value, path: readonly string[], given: Value, isSure: boolean): Value {
  const [key, ...rest] = path;
  if (key === undefined) return isSure ? given : either(value, given);
  if (given === CLEAN && value === CLEAN) return CLEAN;
  const fields = new Map(value.fields);
  const keys = key === ANY && !isSure ? new Set([ANY, ...fields.keys()].filter((each) => each !== KEYS)) : [key];
  for (const each of keys) fields.set(each, withField(listed(value, each), rest, given, isSure));
  return { taints: value.taints, fields };
}

export function withoutFields(value: Value, keys: readonly string[]): Value {
  return keys.reduce((rest, key) => withField(rest, [key], CLEAN, true), value);
}

/** A part without the shallow taints that it has only because its owner does. */
export function withoutTaintsOf(part: Value, owner: Value): Value {
  const isOwners = ({ key, isShallow }: Taint): boolean => !!isShallow && owner.taints.some((each) => each.key === key);
  return { ...part, taints: part.taints.filter((taint) => !isOwners(taint)) };
}

/** Some part of a value. A shallow taint ends here, as a part of a secret is none. */
export function partOf(value: Value): Value {
  return fieldOf(madeOf(value), '');
}

/** Where a table was filled in an unknown way, any of its content may be a key. */
export function keysOf({ taints, fields }: Value): Value {
  return madeOf(partOf({ taints }), fields?.get(KEYS) ?? fields?.get(ANY) ?? CLEAN);
}

/** The value once it has passed a place. It stays within a depth, so that a loop cannot nest it for ever. */
export function passing(value: Value, place: Span, depth: number = DEEPEST): Value {
  if (value.taints.length === 0 && !value.fields) return value;
  const { taints, fields } = depth > 0 ? value : madeOf(value);
  return {
    taints: taints.map((taint) =>
      taint.via && sameSpan(taint.via.place, place) ? taint : { ...taint, via: { place, previous: taint.via } },
    ),
    fields: fields && new Map([...fields].map(([key, field]) => [key, passing(field, place, depth - 1)])),
  };
}

/** A value of a summary, for the inputs of one call. */
export function applied(value: Value, inputs: readonly Value[]): Value {
  if (value.isCleansed) return value;
  const whole = value.taints.reduce((all: Value, taint) => {
    const { input } = taint;
    if (!input) return either(all, { taints: [taint] });
    const part = input.path.reduce(fieldOf, inputs[input.index] ?? CLEAN);
    const used = input.use === 'picked' ? partOf(part) : input.use ? madeOf(part) : part;
    return either(
      all,
      placesOf(taint).reduce((moved, place) => passing(moved, place), taint.isShallow ? shallow(used) : used),
    );
  }, CLEAN);
  const fields = [...(value.fields ?? [])];
  return fields.reduce((all, [key, field]) => withField(all, [key], applied(field, inputs), key !== ANY), whole);
}

/** From the source on. Of a very long way, the middle is left out. */
export function placesOf({ via }: Taint): Span[] {
  const places: Span[] = [];
  for (let step: Via | undefined = via; step; step = step.previous) places.push(step.place);
  places.splice(LIMITS.traceSteps / 2, Math.max(0, places.length + 1 - LIMITS.traceSteps));
  return places.reverse();
}

export function labelsOf(value: Value): Set<string> {
  return new Set(madeOf(value).taints.map(({ label }) => label));
}
