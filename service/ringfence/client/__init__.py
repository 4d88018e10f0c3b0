"""A typed client. It needs only httpx and the schemas."""

from ringfence.client.client import Client
from ringfence.client.jobs import JobHandle
from ringfence.client.messages import Json, R

__all__ = ["Client", "JobHandle", "Json", "R"]
