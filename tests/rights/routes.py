"""Every route of the application, read from the URL list."""

from dataclasses import dataclass

from django.urls import URLResolver, get_resolver, reverse

from tests.rights.expected import OPTIONAL

METHODS = ("get", "post", "put", "patch", "delete")


@dataclass(frozen=True)
class Route:
    name: str  # an API route's starts with "api:"
    parameters: tuple[str, ...]
    methods: tuple[str, ...]
    fields: tuple[str, ...]  # of its serializer

    def __str__(self):
        return f"{self.name}({','.join(self.parameters)})"

    @property
    def is_api(self):
        return self.name.startswith("api:")

    @property
    def short_name(self):
        return self.name.removeprefix("api:")

    def entry(self, table, default=None):
        """A page and its API twin share an entry, unless the twin has its own."""
        return table.get(self.name, table.get(self.short_name, default))

    def url(self, arguments, query=None):
        return reverse(self.name, kwargs=arguments, query=query)


def methods_of(view):
    if actions := getattr(view, "actions", None):
        return tuple(name for name in METHODS if name in actions and name in view.cls.http_method_names)
    if owner := getattr(view, "view_class", None):
        return tuple(name for name in METHODS if hasattr(owner, name) and name in owner.http_method_names)
    return ("get",)


def fields_of(view):
    serializer = getattr(getattr(view, "cls", None), "serializer_class", None)
    return tuple(getattr(getattr(serializer, "Meta", None), "fields", ()))


def walk(patterns, namespace="", parameters=()):
    for each in patterns:
        found = (*parameters, *each.pattern.regex.groupindex)
        if isinstance(each, URLResolver):
            yield from walk(each.url_patterns, f"{each.namespace}:" if each.namespace else namespace, found)
        elif each.name not in {"not-found", *OPTIONAL}:  # the first is the API's answer to an address that is no route
            yield Route(f"{namespace}{each.name}", found, methods_of(each.callback), fields_of(each.callback))


ROUTES = list(walk(get_resolver().url_patterns))
