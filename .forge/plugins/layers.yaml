# yaml-language-server: $schema=../../schemas/plugin.schema.json
# Imports run one way. docs/architecture.md draws the layers.
id: layer-model
name: src/model imports only the layers below it
description: The model is what every other layer speaks, so it depends on none.
severity: error
include: src/model/
imports:
  deny: src/**
  allow: "src/model/**"
---
id: layer-support
name: src/support imports only the layers below it
description: Helpers know nothing of linting.
severity: error
include: src/support/
imports:
  deny: src/**
  allow: "src/{support,model}/**"
---
id: layer-syntax
name: src/syntax imports only the layers below it
description: How code is spelt does not depend on any other file, or on who asks.
severity: error
include: src/syntax/
imports:
  deny: src/**
  allow: "src/{syntax,model,support}/**"
---
id: layer-semantic
name: src/semantic imports only the layers below it
description: The model of a file knows no other file, and no rule.
severity: error
include: src/semantic/
imports:
  deny: src/**
  allow: "src/{semantic,model,support,syntax}/**"
---
id: layer-modules
name: src/modules imports only the layers below it
description: A module system reads and resolves imports; the graph is built on top of it.
severity: error
include: src/modules/
imports:
  deny: src/**
  allow: "src/{modules,model,support,syntax,semantic}/**"
---
id: layer-workspace
name: src/workspace imports only the layers below it
description: A file source knows git and the disk, and nothing of what is in the files.
severity: error
include: src/workspace/
imports:
  deny: src/**
  allow: "src/{workspace,model,support}/**"
---
id: layer-config
name: src/config imports only the layers below it
description: Configuration is read before anything else exists.
severity: error
include: src/config/
imports:
  deny: src/**
  allow: "src/{config,model,support,workspace}/**"
---
id: layer-cache
name: src/cache imports only the layers below it
description: The cache stores text by key, whatever it means.
severity: error
include: src/cache/
imports:
  deny: src/**
  allow: "src/{cache,model,support,workspace}/**"
---
id: layer-patterns
name: src/patterns imports only the layers below it
description: The pattern compiler serves every language through its Syntax alone.
severity: error
include: src/patterns/
imports:
  deny: src/**
  allow: "src/{patterns,model,support,syntax,semantic}/**"
---
id: layer-fix
name: src/fix imports only the layers below it
description: Planning a fix is part of the pure scan of one file.
severity: error
include: src/fix/
imports:
  deny: src/**
  allow: "src/{fix,model,support,syntax,semantic,patterns}/**"
---
id: layer-flow
name: src/flow imports only the layers below it
description: The engine follows marks through one file, whichever dialect of rule set them.
severity: error
include: src/flow/
imports:
  deny: src/**
  allow: "src/{flow,model,support,syntax,semantic}/**"
---
id: layer-functions
name: src/functions imports only the layers below it
description: Its facts come from one file's tree, and its links from those facts and the module graph.
severity: error
include: src/functions/
imports:
  deny: src/**
  allow: "src/{functions,model,support,syntax,semantic,modules,graph}/**"
---
id: layer-dependencies
name: src/dependencies imports only the layers below it
description: It compares manifests with the module graph, and reports nothing itself.
severity: error
include: src/dependencies/
imports:
  deny: src/**
  allow: "src/{dependencies,model,support,modules,graph}/**"
---
id: layer-history
name: src/history imports only the layers below it
description: It reads commits, and is handed the findings.
severity: error
include: src/history/
imports:
  deny: src/**
  allow: "src/{history,model,support,workspace,triage}/**"
---
id: layer-insight
name: src/insight imports only the layers below it
description: It draws conclusions from the module graph, and checks nothing.
severity: error
include: src/insight/
imports:
  deny: src/**
  allow: "src/{insight,model,support,syntax,modules,graph}/**"
---
id: layer-coverage
name: src/coverage imports only the layers below it
description: It turns reports into paths and lines.
severity: error
include: src/coverage/
imports:
  deny: src/**
  allow: "src/{coverage,model,support}/**"
---
id: layer-scan
name: src/scan imports only the layers below it
description: A scan sees one file's content and no path, so that it can be cached and moved to a thread.
severity: error
include: src/scan/
imports:
  deny: src/**
  allow: "src/{scan,model,support,syntax,semantic,modules,patterns,flow,functions,fix,cache}/**"
---
id: layer-plugins
name: src/plugins imports only the layers below it
description: Loading a plugin may compile it, but never runs it.
severity: error
include: src/plugins/
imports:
  deny: src/**
  allow: "src/{plugins,model,support,syntax,patterns,scan}/**"
---
id: layer-graph
name: src/graph imports only the layers below it
description: The graph is built from facts and a Workspace, so that it works on the git index too.
severity: error
include: src/graph/
imports:
  deny: src/**
  allow: "src/{graph,coverage,model,support,syntax,modules}/**"
---
id: layer-checks
name: src/checks imports only the layers below it
description: A check gives violations; what is reported is triage's business.
severity: error
include: src/checks/
imports:
  deny: src/**
  allow: "src/{checks,model,support,syntax,modules,graph,functions,dependencies}/**"
---
id: layer-triage
name: src/triage imports only the layers below it
description: Triage judges violations without looking for more.
severity: error
include: src/triage/
imports:
  deny: src/**
  allow: "src/{triage,model,support,checks,plugins,scan}/**"
---
id: layer-report
name: src/report imports only the layers below it
description: A format is a function from a report to text.
severity: error
include: src/report/
imports:
  deny: src/**
  allow: "src/{report,model,support,graph,triage}/**"
---
id: layer-pipeline
name: The steps of a run do not know who takes them
description: An operation strings steps together, never the other way round.
severity: error
include: src/pipeline/
imports:
  deny: "src/{operations,cli,mcp,lsp,report}/**"
---
id: layer-operations
name: An operation does not know its front ends
description: The CLI, the library, MCP and LSP share it, and so give one answer.
severity: error
include: [src/operations/, src/index.ts]
imports:
  deny: "src/{cli,mcp,lsp,report}/**"
