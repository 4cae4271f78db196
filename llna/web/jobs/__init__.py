"""Work that must not hold up the pages: background jobs, and heavy requests.

A page gives the browser a signed *ticket*, which it submits through a Dash background callback. The `manager` puts it
in the `queue`, a file that all web workers share. A fixed number of `runner` processes, kept alive by the
`runner_pool`, take jobs from it and fill the result cache.

A request that is no job, but takes more than a moment, goes through `heavy_requests` to its web worker's `helper`.
"""
