- rule: Database Dumped
  event: {evt.type: execve, proc.name: pg_dump, user.name: postgres}
  fires:
    PostgreSQL: {}
    MySQL: {proc.name: mysqldump}
  silent:
    a query: {proc.name: psql}
  output: [user=postgres]
