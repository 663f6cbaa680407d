import { type KeyPath, messageOf } from '../model/errors.ts';
import { userRegex } from '../support/user-regex.ts';
import type { Faults } from './faults.ts';

/** As in JavaScript's source. A path such as `/api/v1/` has a slash within it that such a literal cannot have. */
const BETWEEN_SLASHES = /^\/((?:[^/\\[]|\\.|\[(?:[^\]\\]|\\.)*\])+)\/([gimsuy]*)$/;

/** A regular expression of a rule. One that is valid, but can hardly be what was meant, is a doubt. */
export function checkedRegex(typed: string, at: KeyPath, faults: Faults): string {
  // A block scalar ends in a line end that its author did not mean.
  const written = typed.replace(/\n$/, '');
  try {
    userRegex(written);
  } catch (error) {
    const cause = messageOf(error).split(': ').at(-1);
    const message = `The regular expression is not valid: ${cause}. Use JavaScript's syntax, with a backslash before a literal ( [ { * + or ?.`;
    faults.add(at, message, 'PluginPatternError');
    return '';
  }
  doubtRegex(written, at.filter((key) => typeof key === 'string').join('.'), faults);
  return written;
}

export function doubtRegex(written: string, field: string, faults: Faults): void {
  for (const slip of slipsIn(written)) faults.doubt('doubtful-regex', `its \`${field}\` ${slip}`);
}

function slipsIn(written: string): string[] {
  const [, inner, flags = ''] = BETWEEN_SLASHES.exec(written) ?? [];
  const inline = flags.replace(/[^is]/g, '');
  const isDoubled = /^\\\\b|\\\\b$|\\\\[sdw][+*?{]/.test(written) && !written.replaceAll('\\\\', '').includes('\\');
  const slips = [
    written.includes('\b') &&
      'has a backspace, which is what \\b means between double quotes in YAML. For a word boundary, use single quotes.',
    inner !== undefined &&
      `stands between slashes, and looks for them too. Write ${inline && `(?${inline})`}${inner}, or start with \\/ if the slashes are meant.`,
    /\$[A-Z]/.test(written.replace(/\\.|\[[^\]]*\]/g, '')) &&
      'has a $ before a letter, where it means the end of a line. For code with variables use `pattern`, and for a dollar sign write \\$.',
    isDoubled &&
      'has its backslashes doubled, and so looks for backslashes. Only double quotes need that in YAML. If they are meant, write [\\\\].',
  ];
  return slips.filter((slip) => slip !== false);
}
