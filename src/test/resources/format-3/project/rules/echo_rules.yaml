- required_engine_version: 0.31.0
- required_plugin_versions: [{name: echo, version: 1.0.0}]
- rule: Root Login
  desc: Root logged in.
  condition: echo.word[0] = login and echo.word[1] = root
  output: Login (line=%echo.text)
  priority: WARNING
  source: echo
