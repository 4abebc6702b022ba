from sessions_app.review.services.history import forget_reasons

__all__ = ["forget_reasons"]
