- rule: Falco Started
  event: {heartbeat.count: 1, heartbeat.gap: 0}
  fires:
    the first beat: {}
    the plugin's own first beat: {open: ""}
  silent:
    a later beat: {heartbeat.count: 2}

- rule: Falco Stalled
  event: {heartbeat.count: 7}
  fires:
    eleven seconds: {heartbeat.gap: 11}
  silent:
    ten seconds: {heartbeat.gap: 10}
  output: [seconds=11]
