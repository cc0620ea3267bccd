from django import template

from apps.notifications.selectors import count_unread

register = template.Library()


@register.simple_tag(takes_context=True)
def unread_count(context: template.Context) -> int:
    user = context.get("user")
    return count_unread(user) if user and user.is_authenticated else 0
