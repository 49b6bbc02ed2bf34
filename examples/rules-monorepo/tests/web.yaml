- rule: Web Server Started A Shell
  event: {evt.type: execve, proc.pname: nginx, proc.name: sh, proc.args: -c id}
  fires:
    below nginx: {}
    through execveat: {evt.type: execveat}
  silent:
    below sshd: {proc.pname: sshd}
    a worker: {proc.name: nginx}
  output: [command=sh -c id]
