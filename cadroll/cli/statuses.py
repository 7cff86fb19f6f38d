"""The exit statuses."""

PASSED = 0
FAILED = 1  # a check, and nothing else
REFUSED = 2  # the user can mend it: bad input, a folder that cannot be written, a missing library
FAULT = 3
# As a shell gives for SIGINT and SIGPIPE.
INTERRUPTED, PIPE_CLOSED = 130, 141
