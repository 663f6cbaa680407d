import { ensure } from './collections.ts';

const compiled = new Map<string, RegExp>();

/** JavaScript's syntax, plus a leading `(?i)` or `(?s)` and `(?P<name>…)`, which other tools' users bring. Throws if invalid. */
export function userRegex(written: string, flags = ''): RegExp {
  return ensure(compiled, `${flags}/${written}`, () => {
    const [prefix = '', inline = ''] = /^\(\?([ims]+)\)/.exec(written) ?? [];
    const source = written.slice(prefix.length).replaceAll('(?P<', '(?<');
    // JavaScript would take these for plain letters, and so match nothing.
    const foreign = /\[:[a-z]+:\]\]|\\[AzZQhK]/.exec(source.replaceAll('\\\\', ''))?.[0];
    if (foreign) throw new SyntaxError(`${foreign} is not JavaScript's syntax`);
    const unicode = /\\[pPu]\{/.test(source) ? 'u' : '';
    return new RegExp(source, [...new Set(flags + inline + unicode)].join(''));
  });
}

export function isUserRegex(written: string): boolean {
  try {
    userRegex(written);
    return true;
  } catch {
    return false;
  }
}
