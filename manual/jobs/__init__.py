"""Long jobs, each in a child process. docs/jobs.md says how to add one."""

from manual.jobs.job import Job, JobFailed, Progress, State
from manual.jobs.pages import respond
from manual.jobs.runner import ask

__all__ = ["Job", "JobFailed", "Progress", "State", "ask", "respond"]
