/** The value at `key`, made and stored first if there is none. */
export function ensure<K, V>(
  map: { has(key: K): boolean; get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  const known = map.get(key);
  if (known !== undefined || map.has(key)) return known as V;
  const made = make();
  map.set(key, made);
  return made;
}

export function groupBy<K, V>(values: Iterable<V>, keyOf: (value: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const value of values) ensure(groups, keyOf(value), () => []).push(value);
  return groups;
}

/** Keeps the first value of each key. */
export function uniqueBy<V>(values: Iterable<V>, keyOf: (value: V) => unknown): V[] {
  const firsts = new Map<unknown, V>();
  for (const value of values) ensure(firsts, keyOf(value), () => value);
  return [...firsts.values()];
}

/** Calls `make` on first use only. */
export function lazy<V>(make: () => V): () => V {
  let made: { value: V } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function toList<V>(value: V | V[] | undefined): V[] {
  return value === undefined ? [] : Array.isArray(value) ? value : [value];
}

/** In a list sorted by key, the index of the last item whose key is at most `limit`; -1 if there is none. */
export function lastAtOrBefore<V>(sorted: readonly V[], limit: number, keyOf: (value: V) => number): number {
  let low = -1;
  for (let high = sorted.length; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (keyOf(sorted[middle] as V) <= limit) low = middle;
    else high = middle;
  }
  return low;
}

/** The values under a key, at any depth of a JSON value. */
export function valuesOfKey(value: unknown, key: string): unknown[] {
  if (typeof value !== 'object' || value === null) return [];
  const own = isMapping(value) && key in value ? [value[key]] : [];
  return [...own, ...Object.values(value).flatMap((child) => valuesOfKey(child, key))];
}
