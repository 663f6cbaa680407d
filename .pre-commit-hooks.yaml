- id: forge-health
  name: forge health
  description: Checks the files that pre-commit hands over against the rules in .forge/ and Forge's built-in checks.
  language: node
  entry: forge-health health --pre-commit
  # A commit that only deletes files hands over none, and Forge asks git what that breaks.
  always_run: true
  require_serial: true
- id: forge-health-all
  name: forge health (all files)
  description: Checks the whole project, whatever has changed.
  language: node
  entry: forge-health health
  pass_filenames: false
  always_run: true
