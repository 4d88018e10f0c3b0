"""The general model: any disease, any programme."""

from ringfence.models.general.model import MODEL

__all__ = ["MODEL"]
