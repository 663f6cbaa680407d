/** A rule's `url`, if it is safe to open: `javascript:` would run in a page, and `command:` in an editor. */
export function webLink(url: string | undefined): string | undefined {
  return url !== undefined && /^https?:\/\//i.test(url) && URL.canParse(url)
    ? new URL(url).href.replace(/[|^{}`\\]/g, encodeURIComponent)
    : undefined;
}
