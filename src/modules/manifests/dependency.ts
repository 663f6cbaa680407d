import type { DocumentReader } from '../../support/foreign-files.ts';

export interface Dependency {
  /** The name in the registry. */
  name: string;
  /** The name under which the manifest lists it, if that is another. */
  alias?: string;
  line: number;
}

export interface ManifestFile {
  path: string;
  text: string;
  /** For what a manifest takes from its workspace. */
  readDocument: DocumentReader;
}
