"""`python -m histlab` is the `histlab` command."""

from .course.command import main

if __name__ == "__main__":
    main()
