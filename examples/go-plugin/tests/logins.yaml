- rule: Failed Login In Log
  fires:
    sshd refuses a password: {payload: Failed password for root from 192.0.2.7}
    in a log that the plugin reads: {open: auth.log}
  silent:
    sshd accepts one: {payload: Accepted password for root from 192.0.2.7}
  fields: {line.text: Failed password for root from 192.0.2.7, line.length: 39}
  output: [192.0.2.7]
