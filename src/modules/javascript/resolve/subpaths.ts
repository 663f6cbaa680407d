/**
 * Looks a specifier up in a table whose keys may hold one `*`: `exports` and `imports` of a package.json, or `paths`
 * of a tsconfig. An exact key wins, then the longest prefix. `star` is the text that the `*` stands for.
 */
export function matchKey(keys: readonly string[], specifier: string): { key: string; star: string } | undefined {
  if (keys.includes(specifier)) return { key: specifier, star: '' };
  let best: { key: string; star: string } | undefined;
  for (const key of keys) {
    const at = key.indexOf('*');
    const suffix = key.slice(at + 1);
    if (at < 0 || specifier.length < key.length - 1) continue;
    if (!specifier.startsWith(key.slice(0, at)) || !specifier.endsWith(suffix)) continue;
    const bestAt = best?.key.indexOf('*') ?? -1;
    if (at > bestAt || (at === bestAt && key.length > (best?.key.length ?? 0))) {
      best = { key, star: specifier.slice(at, specifier.length - suffix.length) };
    }
  }
  return best;
}

export function fillStar(target: string, star: string): string {
  return target.replaceAll('*', () => star.replace(/\/{2,}/g, '/'));
}

/** `@a/b` for `@a/b/c`. */
export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}
