import { type KeyPath, PluginError } from '../model/errors.ts';

/** What is wrong with one rule. Reading goes on after a fault, so that its author learns of all at once. */
export class Faults {
  readonly errors: PluginError[] = [];
  /** What does not keep the rule from running. */
  readonly doubts: { code: string; message: string }[] = [];

  add(at: KeyPath, message: string, id: PluginError['id'] = 'PluginParseError'): undefined {
    this.errors.push(new PluginError(id, at, message));
  }

  doubt(code: string, message: string): void {
    this.doubts.push({ code, message });
  }

  /** Whether one of these fields has a fault, so that whatever follows from it would be guesswork. */
  touch(...fields: string[]): boolean {
    return this.errors.some(({ at: [field] }) => fields.includes(String(field)));
  }
}
