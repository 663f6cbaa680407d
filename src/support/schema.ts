import type { ErrorObject, ValidateFunction } from 'ajv';
import type { KeyPath } from '../model/errors.ts';
import { isMapping, lazy, toList } from './collections.ts';
import type { Document } from './document.ts';
import { requireOwn } from './package.ts';
import { shorten } from './text.ts';

type SchemaName = 'rule' | 'astGrepRule' | 'config';

/** The build compiles the schemas with ajv, as loading ajv itself would take longer than most runs. */
const validators = lazy((): Record<SchemaName, ValidateFunction> => requireOwn('#validators'));

export interface Complaint {
  at: KeyPath;
  message: string;
}

export interface UnknownKey {
  at: KeyPath;
  key: string;
  known: string[];
}

interface Validation {
  /** Empty values are gone from it, and numbers that should be text are text. */
  value: unknown;
  complaints: Complaint[];
  unknownKeys: UnknownKey[];
}

const TYPE_NAMES: Record<string, string> = {
  string: 'text',
  array: 'a list',
  object: 'a mapping of keys to values',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
};

export function validate(name: SchemaName, document: Document): Validation {
  const check = validators()[name];
  const holder = { value: withoutEmptyValues(document.value) };
  const errorsOf = (): ErrorObject[] => (check(holder.value) ? [] : (check.errors ?? []));
  for (const error of errorsOf()) if (error.keyword === 'type') coerce(holder, error, document);
  const errors = errorsOf().filter(({ keyword }) => keyword !== 'anyOf' && keyword !== 'if');
  const isUnknownKey = ({ keyword }: ErrorObject): boolean => keyword === 'additionalProperties';
  return {
    value: holder.value,
    complaints: errors
      .filter((error) => !isUnknownKey(error))
      .map((error) => ({ at: pathOf(error), message: explain(error) })),
    unknownKeys: errors.filter(isUnknownKey).map((error) => {
      const key = String(error.params.additionalProperty);
      return { at: [...pathOf(error), key], key, known: Object.keys(error.parentSchema?.properties ?? {}) };
    }),
  };
}

function withoutEmptyValues(value: unknown): unknown {
  if (Array.isArray(value)) return value.filter((item) => item !== null).map(withoutEmptyValues);
  if (!isMapping(value)) return value;
  const entries = Object.entries(value).filter(([, item]) => item !== null);
  // In a filter's `values`, null is code.
  const keep = (key: string, item: unknown): unknown => (key === 'values' ? item : withoutEmptyValues(item));
  return Object.fromEntries(entries.map(([key, item]) => [key, keep(key, item)]));
}

/** YAML makes a number of `id: 404`, and people put quotes around numbers. */
function coerce(holder: { value: unknown }, error: ErrorObject, { scalars }: Document): void {
  const path = pathOf(error);
  const { data } = error;
  const types: string[] = toList(error.params.type);
  const parent = ['value', ...path].slice(0, -1).reduce((outer: unknown, key) => Object(outer)[key], holder);
  const set = (value: unknown): boolean => Reflect.set(Object(parent), path.at(-1) ?? 'value', value);
  if (typeof data === 'object' && data !== null) return;
  if (types.includes('string')) {
    const typed = scalars[path.join('.')];
    set(typed !== undefined && (typeof data !== 'number' || Number(typed) === data) ? typed : String(data));
  } else if (typeof data === 'string' && /^\s*-?\d[\d_.]*\s*$/.test(data) && /number|integer/.test(types.join())) {
    set(Number(data.replaceAll('_', '')));
  }
}

function pathOf({ instancePath }: ErrorObject): string[] {
  return instancePath
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** Puts ajv's error in plain words. The schema's description of the field serves as the remedy. */
function explain(error: ErrorObject): string {
  const { keyword, params, data, parentSchema } = error;
  const keys = pathOf(error);
  const name = keys.filter((key) => !/^\d+$/.test(key)).join('.');
  const subject = !name ? 'The document' : /^\d+$/.test(keys.at(-1) ?? '') ? `An entry of \`${name}\`` : `\`${name}\``;
  const advice = parentSchema?.description ?? '';
  const shown = shorten(JSON.stringify(data) ?? '', 40);
  switch (keyword) {
    case 'required': {
      const field = `${name ? `${name}.` : ''}${params.missingProperty}`;
      return `\`${field}\` is missing or empty. Add it. ${parentSchema?.properties?.[params.missingProperty]?.description ?? ''}`.trim();
    }
    case 'type': {
      const types: string[] = toList(params.type);
      const expected = types.map((type) => TYPE_NAMES[type] ?? type).join(' or ');
      const quote =
        types.includes('string') && isMapping(data) ? 'If it is text with ": " or braces, put it in quotes.' : advice;
      return `${subject} has to be ${expected}, not ${shown}. ${quote}`.trim();
    }
    case 'minLength':
    case 'minItems':
    case 'minProperties':
      return `${subject} is empty. ${advice}`.trim();
    default:
      return `${subject} cannot be ${shown}. ${advice}`.trim();
  }
}
