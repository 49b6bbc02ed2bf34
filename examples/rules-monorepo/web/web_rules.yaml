- required_engine_version: 0.31.0

- list: example_web_servers
  items: [nginx, httpd, caddy]

- rule: Web Server Started A Shell
  desc: A web server rarely has a reason to run a shell.
  condition: evt.type in (execve, execveat) and proc.pname in (example_web_servers) and proc.name in (sh, bash)
  output: A web server started a shell (server=%proc.pname command=%proc.cmdline)
  priority: WARNING
  tags: [web]
