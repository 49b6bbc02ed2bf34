- rule: Root Login
  fires:
    one payload: {payload: login root}
    a log: {open: root.log}
  silent:
    other lines: {payloads: quiet.log}
  fields: {echo.text: login root, echo.never: null}
