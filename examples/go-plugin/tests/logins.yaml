- rule: Failed Login In Log
  fires:
    sshd refuses a password: {line.text: Failed password for root from 192.0.2.7}
  silent:
    sshd accepts one: {line.text: Accepted password for root from 192.0.2.7}
  output: [192.0.2.7]
