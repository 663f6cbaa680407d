- id: forge-health
  name: forge health
  description: Checks the staged files against the rules in .forge/ and Forge's built-in checks.
  language: node
  entry: forge-health health --staged
  # Forge asks git itself, so that it also sees what a deleted file breaks.
  pass_filenames: false
  always_run: true
- id: forge-health-all
  name: forge health (all files)
  description: Checks the whole project, for `pre-commit run --all-files` and for pre-push.
  language: node
  entry: forge-health health
  pass_filenames: false
  always_run: true
