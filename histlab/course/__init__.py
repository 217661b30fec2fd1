"""The `histlab` command: a user's copy of the course, and all that an instructor makes of one."""
