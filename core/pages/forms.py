"""Forms that take their rules from the API's serializers, so that each rule stands once."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, ClassVar

from django import forms
from rest_framework.exceptions import APIException, NotFound, ValidationError
from rest_framework.serializers import BaseSerializer

from core.errors import field_errors


class PageForm(forms.Form):
    """Its fields give labels and widgets. `serializer_class` decides what is valid."""

    serializer_class: ClassVar[type[BaseSerializer[Any]] | None] = None
    # The form's field for each of the API's that has another name.
    field_for: ClassVar[dict[str, str]] = {}
    # The browser's own bubbles would speak before the server's messages, and in other words.
    use_required_attribute = False

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.validated: dict[str, Any] = {}
        if self.serializer_class:
            for field in self.fields.values():
                field.required = False

    def api_data(self) -> dict[str, Any]:
        """The body that a caller of the API would send."""
        return {name: value for name, value in self.cleaned_data.items() if value not in ("", None)}

    def get_serializer(self, data: dict[str, Any]) -> BaseSerializer[Any]:
        assert self.serializer_class
        return self.serializer_class(data=data)

    def clean(self) -> dict[str, Any] | None:
        if self.serializer_class:
            with self.catching():
                serializer = self.get_serializer(self.api_data())
                serializer.is_valid(raise_exception=True)
                self.validated = dict(serializer.validated_data)
        return self.cleaned_data

    @contextmanager
    def catching(self, field: str | None = None) -> Iterator[None]:
        """Show a service's refusal in the form: at `field`, unless it names its own."""
        try:
            yield
        except NotFound:
            raise
        except ValidationError as error:
            already_wrong = set(self.errors)
            for path, message in field_errors(error.detail):
                name = self._field_named(path) or field
                if name not in already_wrong:
                    self.add_error(name, message)
        except APIException as error:
            self.add_error(field, message_of(error))

    def _field_named(self, path: str) -> str | None:
        names = (self.field_for.get(name, name) for name in (path, path.partition(".")[0]))
        return next((name for name in names if name in self.fields), None)


def message_of(error: APIException) -> str:
    return " ".join(message for _, message in field_errors(error.detail))
