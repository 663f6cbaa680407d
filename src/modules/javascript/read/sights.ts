/** Where a text has something that is worth reading its tree for. The expression has to find at least all such places. */
export function sightsOf(expression: RegExp, text: string): number[] {
  return Array.from(text.matchAll(expression), ({ index }) => index);
}
