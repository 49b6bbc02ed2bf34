# Each hook looks at the whole project, since a change to one file can break another.
- id: fpub-check
  name: fpub check
  description: Loads the project's rules as Falco does, and checks its plugin.
  entry: scripts/pre-commit check
  language: script
  pass_filenames: false
  always_run: true
- id: fpub-test
  name: fpub test
  description: Runs the project's tests of its rules.
  entry: scripts/pre-commit test
  language: script
  pass_filenames: false
  always_run: true
