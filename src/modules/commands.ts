/** Programs whose first argument is the file or folder that they run. */
const RUNNER = /^(?:node|nodemon|tsx|ts-node(?:-dev|-esm)?|bun|deno|vite-node|babel-node|esno|jiti|zx|python[\d.]*)$/;
/** Programs that only read, format or remove the files that they are given. */
const PASSIVE = /^(?:eslint|prettier|biome|oxlint|oxfmt|rm|rimraf|ruff|black|flake8|isort)$/;

/** The words of a shell line that may name something that it runs. A runner's argument starts with `./`. */
export function wordsThatRun(line: string): string[] {
  return line.split(/[&|;\n]+/).flatMap((command) => {
    const all = command.split(/[\s='"`,()[\]]+/).filter((word) => word !== '' && word !== 'npx');
    if (PASSIVE.test(all[0] ?? '')) return [];
    const runner = all.findIndex((word) => RUNNER.test(word));
    const given = runner < 0 ? [] : all.slice(runner + 1).filter((word) => !/^-|^(?:run|watch)$/.test(word));
    return [...all, ...given.slice(0, 2).map((word) => `./${word}`)];
  });
}
