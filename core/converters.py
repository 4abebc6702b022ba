from django.urls.converters import UUIDConverter


class AnyCaseUUIDConverter(UUIDConverter):
    """`<id:name>` in a route. Swift and SQL Server print UUIDs in capitals."""

    regex = UUIDConverter.regex.replace("a-f", "a-fA-F")
