"""Background jobs.

A browser submits a *ticket* through a Dash background callback. The `manager` puts it on the `board`, a queue on
disk that all web workers share. A fixed number of `runner` processes take jobs from it and fill the result cache.
"""
