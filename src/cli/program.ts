import { Argument, Command, Option } from 'commander';
import { inertLines } from '../report/inert.ts';
import { VERSION } from '../support/package.ts';
import {
  formatOption,
  repeated,
  wholeNumber,
  withHealthFlags,
  withProjectFlags,
  withSharedCacheFlags,
} from './flags.ts';
import type { CommandName } from './help.ts';
import { groupCommands, withExamples } from './help.ts';

/** Each command's code is loaded only when it runs. */
export function createProgram(): Command {
  const program = new Command('forge')
    .description('Checks a codebase against your own YAML rules, and for broken imports, cycles and dead code.')
    .version(VERSION)
    .exitOverride()
    .showHelpAfterError('Add --help to see the commands and flags.')
    .configureOutput({ outputError: (text, write) => write(inertLines(text.replace(/^error:/, 'forge:'))) });
  const command = (name: CommandName, description: string): Command =>
    withExamples(program.command(name).description(description), name);

  withHealthFlags(command('health', 'run your rules and the built-in checks'))
    .addOption(new Option('--watch', 'check again on each change to code, plugins or configuration').conflicts('fix'))
    .addOption(
      new Option('--pre-commit', 'the paths are the files that the pre-commit framework hands to a hook').conflicts(
        'watch',
      ),
    )
    .action(async (paths, flags) => (await import('./commands/health.ts')).healthCommand(paths, flags));
  command('init', 'create .forge/ with a team.yml and an example plugin')
    .option('--repo <dir>', "the project's root")
    .action(async (flags) => (await import('./commands/init.ts')).initCommand(flags));
  withProjectFlags(command('rules', 'list the active rules, or explain one'))
    .argument('[id]', 'the rule to explain')
    .addOption(formatOption('text', 'json'))
    .action(async (id, flags) => (await import('./commands/rules.ts')).rulesCommand(id, flags));
  withProjectFlags(command('test', "run the rules' examples"))
    .argument('[paths...]', 'only these plugin files and folders')
    .action(async (paths, flags) => (await import('./commands/test.ts')).testCommand(paths, flags));
  withProjectFlags(command('search', 'try a pattern without writing a plugin'))
    .argument('<pattern>', 'a code pattern, in single quotes so that the shell leaves its $ alone')
    .argument('[paths...]', 'search only these files and folders')
    .option('--language <name>', 'search only this language')
    .option('--rewrite <template>', 'print a patch that replaces each match with this')
    .option('--fix', 'with --rewrite: change the files')
    .addOption(formatOption('text', 'json'))
    .action(async (pattern, paths, flags) =>
      (await import('./commands/search.ts')).searchCommand(pattern, paths, flags),
    );
  withProjectFlags(command('parse', "show a file's symbols, imports and exports"))
    .argument('<file>')
    .option('--ast', 'show the syntax tree, with the node kinds that rules can name')
    .addOption(formatOption('text', 'json'))
    .action(async (file, flags) => (await import('./commands/parse.ts')).parseCommand(file, flags));
  withProjectFlags(command('graph', 'print the module graph'))
    .addOption(formatOption('mermaid', 'dot', 'json'))
    .option(
      '--since <ref>',
      'only the imports and cycles that were added or removed since the merge base with this ref',
    )
    .option('--focus <path>', 'only this file or folder, what it imports and what imports it')
    .addOption(
      new Option('--direction <way>', 'up: what imports the focus; down: what it imports').choices(['up', 'down']),
    )
    .option('--depth <n>', 'follow at most this many imports', wholeNumber(0, 1_000_000))
    .addOption(new Option('--by <unit>', 'what a node stands for').choices(['file', 'directory']))
    .action(async (flags) => (await import('./commands/graph.ts')).graphCommand(flags));
  withProjectFlags(command('calls', 'show which functions call which'))
    .argument('[symbol]', 'a function, as path#name or by a name that only one has')
    .addOption(new Option('--direction <way>', 'down: what it calls; up: what calls it').choices(['up', 'down']))
    .option('--depth <n>', 'follow at most this many calls', wholeNumber(0, 1_000_000))
    .addOption(
      new Option('--to <symbol>', 'the shortest chains of calls to this function').conflicts(['direction', 'depth']),
    )
    .option('--entries', 'list the routes, commands, tasks, tests and mains')
    .addOption(
      new Option('--flow', 'draw the branches and loops of the function').conflicts(['to', 'direction', 'depth']),
    )
    .addOption(formatOption('text', 'json', 'mermaid', 'dot'))
    .action(async (symbol, flags) => (await import('./commands/calls.ts')).callsCommand(symbol, flags));

  withProjectFlags(command('raises', 'list the exceptions that can leave a function, or each entry point'))
    .argument('[symbol]', 'a function, as path#name or by a name that only one has')
    .addOption(formatOption('text', 'json'))
    .action(async (symbol, flags) => (await import('./commands/calls.ts')).raisesCommand(symbol, flags));

  withProjectFlags(command('impact', 'list the code and tests that depend on some files or functions'))
    .argument('<files...>', 'files and folders, or functions as path#name')
    .addOption(formatOption('text', 'json'))
    .action(async (files, flags) => (await import('./commands/impact.ts')).impactCommand(files, flags));
  withProjectFlags(command('hotspots', 'rank files by how often they change and how unhealthy they are'))
    .argument('[paths...]', 'only these files and folders')
    .option('--commits <n>', 'read this many commits', wholeNumber(1, 10_000_000), 1000)
    .addOption(formatOption('text', 'json'))
    .action(async (paths, flags) => (await import('./commands/hotspots.ts')).hotspotsCommand(paths, flags));

  withProjectFlags(command('suggest', 'propose rules that the code already obeys'))
    .option('--write', 'save them in .forge/plugins/, and overwrite nothing')
    .addOption(formatOption('yaml', 'json'))
    .action(async (flags) => (await import('./commands/insight.ts')).suggestCommand(flags));

  withProjectFlags(command('map', "list each module's public names"))
    .argument('[paths...]', 'only these files and folders')
    .option('--for <task>', 'the files that matter most for a task, best first')
    .option('--budget <n>', 'at most this many characters: the least used names go first', wholeNumber(1, 2 ** 30))
    .option('--write <file>', 'put the map between <!-- forge:start --> and <!-- forge:end --> in a file')
    .option('--check', 'with --write: change nothing, and exit with 1 if the map is stale')
    .addOption(formatOption('markdown', 'json'))
    .action(async (paths, flags) => (await import('./commands/insight.ts')).mapCommand(paths, flags));

  withProjectFlags(command('baseline', "accept today's findings in .forge/baseline.json"))
    .option('--prune', 'only remove the entries whose findings are gone')
    .addOption(
      new Option('--check', 'write nothing, and exit with 1 if the finding of an entry is gone').conflicts('prune'),
    )
    .option('--only <id>', 'leave the entries of all other rules and checks as they are (repeatable)', repeated)
    .action(async (flags) => (await import('./commands/baseline.ts')).baselineCommand(flags));
  withProjectFlags(command('exceptions', 'list the suppressions and baseline entries in use'))
    .argument('[paths...]', 'only these files and folders')
    .option('--only <id>', 'only those of this rule or check (repeatable)', repeated)
    .addOption(formatOption('text', 'json'))
    .action(async (paths, flags) => (await import('./commands/exceptions.ts')).exceptionsCommand(paths, flags));
  withSharedCacheFlags(withHealthFlags(command('ci', 'health, with the shared cache and a log on stderr'))).action(
    async (paths, flags) => (await import('./commands/ci.ts')).ciCommand(paths, flags),
  );
  withSharedCacheFlags(withProjectFlags(command('index', 'fill the cache')))
    .argument('[dir]', 'a folder of the project')
    .action(async (folder, flags) => (await import('./commands/ci.ts')).indexCommand(folder, flags));
  command('hook', 'add or remove a git pre-commit hook that runs `forge health --staged`')
    .addArgument(new Argument('<action>').choices(['install', 'uninstall']))
    .option('--repo <dir>', "the project's root")
    .action(async (action, flags) => (await import('./commands/hook.ts')).hookCommand(action, flags));
  command('serve', 'answer coding agents: an MCP server on stdio')
    .argument('[dir]', "the project's root")
    .action(async (folder) => (await import('./commands/serve.ts')).serveCommand(folder));
  command('lsp', 'show findings in an editor: a language server on stdio')
    .option('--stdio', 'accepted because editors pass it')
    .option('--clientProcessId <pid>', 'end when this process does')
    .action(async () => (await import('./commands/lsp.ts')).lspCommand());
  return groupCommands(program);
}
