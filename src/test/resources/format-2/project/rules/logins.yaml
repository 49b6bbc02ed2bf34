---
  - rule: Admin Login
    desc: An administrator logged in.	# a tab before a comment
    condition: demo.user in (admins) and at_night
    priority: WARNING
    source: demo
    output: >
      Login (user=%demo.user)