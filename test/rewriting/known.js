/** The failures that there are today. This list may only shrink. */
export const KNOWN = [
  'comments: inj-html in .go',
  'comments: inj-shell in .rs',
  'comments: inj-sql in .py',
  'comments: inj-sql in .rs',
  'comments: inj-sql in .ts',
  'line breaks: inj-shell in .rs',
  'line breaks: inj-sql in .rs',
];
