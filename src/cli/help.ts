import type { Command } from 'commander';

/** By purpose, the commands with their examples. */
const GROUPS = {
  'Check code:': {
    health: [
      ['', 'check the whole project'],
      ['src/api --only no-eval', 'one rule in one folder'],
      ['--since origin/main', 'only what this branch adds'],
      ['--fix --dry-run', 'see the fixes as a patch'],
      ['--watch', 'check again on each change'],
    ],
    ci: [['--format github --since origin/main', 'annotate a pull request']],
    exceptions: [['--only no-eval', 'where a rule is waived, why, and until when']],
  },
  'Set up:': {
    init: [['', 'start with the packs for your languages']],
    baseline: [
      ['', 'from now on, only new findings fail'],
      ['--prune', 'forget the findings that were mended'],
      ['--only no-eval', 'accept the findings of a new rule'],
      ['--check', 'in CI: fail if the baseline needs pruning'],
    ],
    hook: [
      ['install', 'check each commit'],
      ['uninstall', 'stop that'],
    ],
    index: [['--cache-to s3://bucket/forge', 'fill a shared cache']],
  },
  'Write rules:': {
    search: [
      ["'db.query($$$)'", 'find a call, whatever its arguments'],
      ["'old($A)' --rewrite 'neo($A)'", 'see a rewrite as a patch'],
      ["'old($A)' --rewrite 'neo($A)' --fix", 'apply it'],
    ],
    test: [
      ['', 'test every rule'],
      ['.forge/plugins/no-eval.yaml', 'test one plugin'],
    ],
    rules: [
      ['', 'list what runs, and what set it'],
      ['dead_export', 'explain one rule or check'],
    ],
    suggest: [
      ['', 'read the proposals'],
      ['--write', 'keep them as plugins'],
    ],
    parse: [['src/app.ts --ast', 'see how a file is read']],
  },
  'Understand a codebase:': {
    hotspots: [['src --commits 300', 'where to start cleaning up']],
    map: [
      ["--for 'retry failed uploads'", 'the files for a task'],
      ['--budget 8000 --write AGENTS.md', 'keep a map for agents'],
    ],
    graph: [
      ['--by directory', 'the imports between folders'],
      ['--focus src/db --direction up', 'what imports a folder'],
      ['--since origin/main', 'the imports that a branch changes'],
    ],
    calls: [
      ['checkout', 'what a function calls'],
      ['src/db.ts#query --direction up', 'what calls it'],
      ['main --to query', 'how one reaches another'],
      ['--entries', 'routes, commands, tasks and tests'],
    ],
    raises: [['app.py#create_user', 'what can leave one function']],
    impact: [
      ['src/db.ts', 'what depends on a file'],
      ['src/db.ts#query', 'the callers and tests of a function'],
    ],
  },
  'Editors and agents:': {
    lsp: [['--stdio', 'the command to give an editor']],
    serve: [['.', 'the command to give an MCP client']],
  },
};

type Groups = typeof GROUPS;
export type CommandName = { [Heading in keyof Groups]: keyof Groups[Heading] }[keyof Groups];

export function withExamples(command: Command, name: CommandName): Command {
  const examples = Object.values(GROUPS).flatMap((group: Record<string, string[][]>) => group[name] ?? []);
  const text = examples.map(([args, purpose]) => `  # ${purpose}\n  ${`forge ${name} ${args}`.trimEnd()}`);
  return command.addHelpText('after', `\nExamples:\n${text.join('\n')}`);
}

export function groupCommands(program: Command): Command {
  const order = Object.entries(GROUPS).flatMap(([heading, group]) =>
    Object.keys(group).map((name) => ({ heading, name })),
  );
  const indexOf = (command: Command): number => order.findIndex(({ name }) => name === command.name());
  // Commander lists groups in the order of its commands.
  for (const command of (program.commands as Command[]).sort((a, b) => indexOf(a) - indexOf(b)))
    command.helpGroup(order[indexOf(command)]?.heading ?? '');
  return program
    .commandsGroup('More:')
    .helpCommand('help [command]', "show a command's flags and examples")
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText('after', '\nExamples:\n  forge init\n  forge health\n  forge help search');
}
