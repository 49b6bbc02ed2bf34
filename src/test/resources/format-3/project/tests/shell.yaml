- rule: Shell
  rulesfile: team-rules
  event: {evt.type: execve, proc.name: bash, proc.pname: sshd}
  fires:
    a login: {}
    no parent: {proc.pname: null}
  silent:
    another shell: {proc.name: sh}
    the health check: {alerts: alerts/probe.json}
  output: [Shell bash]
