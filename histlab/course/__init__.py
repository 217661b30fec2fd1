"""The `histlab` command: a student's copy of the course, JupyterLab, handouts and worksheets."""
