# Saved on Windows, with a byte-order mark: données.
[
  {required_engine_version: 0.31.0},
  {list: admins, items: [root,	"/srv/données"]}
]
