"""The product's name and version."""

APP_NAME = "NSM Studio"
__version__ = "0.6.0"
