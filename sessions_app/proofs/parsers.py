import io
import json
from typing import IO, Any

from rest_framework.exceptions import ParseError

from core.parsers import StrictJSONParser
from sessions_app.proofs.documents import InvalidProof, without_duplicates


class UniqueKeysParser(StrictJSONParser):
    """For a body that holds a proof, in which no key may stand twice."""

    def parse(self, stream: IO[Any], *args: Any, **kwargs: Any) -> dict[str, Any]:
        content = stream.read()
        body = super().parse(io.BytesIO(content))
        try:
            json.loads(content, object_pairs_hook=without_duplicates)
        except InvalidProof as error:
            raise ParseError(f"The body is ambiguous. {error}") from None
        return body
