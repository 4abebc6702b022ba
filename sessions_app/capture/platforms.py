import re

from sessions_app.models import Platform


def platform_of(user_agent: str) -> Platform:
    if "Android" in user_agent:
        return Platform.ANDROID
    return Platform.IOS if re.search(r"iPhone|iPad|iPod|\biOS\b", user_agent) else Platform.OTHER
