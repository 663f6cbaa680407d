/** The failures that there are today. This list may only shrink. */
export const KNOWN = [
  'comments: inj-html in .go',
  'comments: inj-path in .go',
  'comments: inj-shell in .go',
  'comments: inj-shell in .rs',
  'comments: inj-sql in .go',
  'comments: inj-sql in .py',
  'comments: inj-sql in .rs',
  'comments: inj-sql in .ts',
  'line breaks: call in .py',
  'line breaks: exception in .py',
  'line breaks: inj-request-forgery in .py',
  'line breaks: inj-shell in .rs',
  'line breaks: inj-sql in .rs',
  'line breaks: py-changed-while-iterated in .py',
  'line breaks: py-is-literal in .py',
  'line breaks: sec-tls-unverified in .py',
];
