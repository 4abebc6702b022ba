from django.apps import AppConfig
from django.urls import register_converter

from core.converters import AnyCaseUUIDConverter

register_converter(AnyCaseUUIDConverter, "id")


class CoreConfig(AppConfig):
    name = "core"
