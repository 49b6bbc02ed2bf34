- rule: Typo
  desc: A typo.
  condition: evt.type = open and proc.nmae = sh
  output: seen
  priority: NOTICE
