"""Background jobs.

A page gives the browser a signed *ticket*, which it submits through a Dash background callback. The `manager` puts it
on the `board`, a queue on disk that all web workers share. A fixed number of `runner` processes, kept alive by the
`crew`, take jobs from it and fill the result cache.
"""
