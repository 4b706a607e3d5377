"""Long jobs: one queue in the database, and the workers that run it. docs/jobs.md says how to add one."""

from manual.jobs.job import Job, JobFailed, Progress, State, ask
from manual.jobs.pages import respond

__all__ = ["Job", "JobFailed", "Progress", "State", "ask", "respond"]
