- required_engine_version: 0.31.0

- rule: Database Dumped
  desc: A whole database was exported.
  condition: evt.type in (execve, execveat) and proc.name in (pg_dump, pg_dumpall, mysqldump)
  output: A database was dumped (user=%user.name command=%proc.cmdline)
  priority: NOTICE
  tags: [database]
