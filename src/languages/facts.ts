/** What one file says about modules. Plain JSON: it is cached and crosses threads. */
export interface ModuleFacts {
  /** The line of the first syntax error, if the file has one that makes these facts unreliable. */
  syntaxErrorLine?: number;
}
