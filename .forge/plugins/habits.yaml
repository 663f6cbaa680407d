# yaml-language-server: $schema=../../schemas/plugin.schema.json
id: no-process-exit
name: No process.exit
description: It cuts piped output at 64 KiB.
suggestion: Set process.exitCode.
severity: error
language: typescript
include: src/
pattern: process.exit($$$)
examples:
  valid: process.exitCode = 1
  invalid: process.exit(1)
---
id: only-front-ends-print
name: Only a front end touches the terminal or the exit code
description: Under MCP and LSP, stdout carries the protocol.
suggestion: Return a notice, or throw a ForgeError.
severity: error
language: typescript
include: src/
exclude: "src/{cli,mcp,lsp}/"
pattern:
  - console.$METHOD($$$)
  - process.stdout
  - process.stderr
  - process.exitCode
examples:
  valid: notices.push(notice)
  invalid: console.warn(notice)
---
id: graph-reads-through-workspace
name: Graph code learns about files only through the Workspace
description: The files may be those of the git index, and cached verdicts are kept by the answers that the Workspace gave.
severity: error
include: "src/{graph,checks,modules}/"
imports:
  deny: [fs, child_process]
---
id: no-locale-order
name: No order that depends on the locale
description: A report has to be the same on every machine.
suggestion: Use compareText.
severity: error
language: typescript
include: src/
pattern: $A.localeCompare($B)
examples:
  invalid: a.localeCompare(b)
---
id: no-explicit-any
name: No explicit any
suggestion: Use unknown, and narrow it.
severity: error
language: typescript
include: src/
pattern: [": any", "as any"]
examples:
  valid: "let a: unknown"
  invalid: ["let a: any", "a as any"]
