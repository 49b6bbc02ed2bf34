- rule: In container
  fires:
    on the host: {evt.type: execve, container.id: host}
