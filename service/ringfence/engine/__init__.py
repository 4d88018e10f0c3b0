"""Run any request, in this process or in workers. The API, jobs and commands all call this."""
