import type { Format } from './format.ts';

/** Each format is loaded only when it is asked for. */
export const FORMATS = {
  text: async (): Promise<Format> => (await import('./text.ts')).formatText,
  pretty: async (): Promise<Format> => (await import('./pretty/format.ts')).formatPretty,
  json: async (): Promise<Format> => (await import('./inert.ts')).inertJson,
  github: async (): Promise<Format> => (await import('./github.ts')).formatGithub,
  gitlab: async (): Promise<Format> => (await import('./gitlab.ts')).formatGitlab,
  sarif: async (): Promise<Format> => (await import('./sarif.ts')).formatSarif,
  junit: async (): Promise<Format> => (await import('./xml.ts')).formatJunit,
  checkstyle: async (): Promise<Format> => (await import('./xml.ts')).formatCheckstyle,
  markdown: async (): Promise<Format> => (await import('./markdown.ts')).formatMarkdown,
  html: async (): Promise<Format> => (await import('./html/format.ts')).formatHtml,
};

export type FormatName = keyof typeof FORMATS;
