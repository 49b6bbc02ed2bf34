- required_engine_version: 0.31.0
- required_plugin_versions:
    - name: demo
      version: 1.0.0

- list: admins
  items: [root, admin]

- rule: Admin Login
  desc: An administrator logged in.
  condition: demo.user in (admins)
  output: Login (user=%demo.user)
  priority: WARNING
  source: demo
