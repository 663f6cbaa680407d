/** A file's bytes before and after all its fixes. */
export interface Change {
  path: string;
  before: Buffer;
  after: Buffer;
  /** The number of fixes. */
  count: number;
}
