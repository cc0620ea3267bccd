"""Every route, by every method, as every kind of person."""

import difflib

import pytest
from django.db import transaction
from django.test import Client

from tests.rights.expected import BODIES, COMMON, EXPECTED, UNLISTED
from tests.rights.routes import ROUTES
from tests.rights.visits import visit
from tests.rights.world import MARKER, MISSING, World

pytestmark = pytest.mark.django_db

# One letter short, since a page repeats what was asked. Both suppliers' symptoms hold the word "description".
SEARCH = {"q": MARKER[:-1], "search": MARKER[:-1], "symptom": f"{MARKER[:-1]} description"}
ACCEPTED = {"health": (503,)}  # no worker runs here
BY_ADDRESS_ALONE = ("-void", "-restore", "-history")


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        world = World()
        world.anonymous = Client()
        assert world.outsider.user != world.manager.user  # made now, so that they outlast the first test
        world.before = {route: competitors_view(world, route) for route in ROUTES if is_comparable(world, route)}
        world.add_acme()
        yield world
        transaction.set_rollback(True)


def allowed(route, method):
    who = route.entry(EXPECTED, (None, None))[method != "get"]
    assert who is not None, f"Say in tests/rights/expected.py who may {method.upper()} {route.name}."
    return who


def is_comparable(world, route):
    """A route that the tables lack is left to fail its own test."""
    try:
        world.arguments(route, world.rivals)
        return "get" in route.methods and "contractor" in allowed(route, "get") and route.name != "api:schema"
    except AssertionError:
        return False


def competitors_view(world, route):
    """The competitor's own page, with its search and exports if it has them."""
    arguments, kinds = world.arguments(route, world.rivals)
    plain = visit(world.competitor, route, arguments)
    queries = [{"export": extension} for extension in ("csv", "xlsx") if f"export={extension}" in plain.text]
    if "key" in arguments and not kinds:
        queries.append(SEARCH)
    return {"plain": plain} | {str(query): visit(world.competitor, route, arguments, data=query) for query in queries}


def body(route):
    with_reason = route.name.endswith(("-void", "-restore"))
    return route.entry(BODIES, {"reason": "Entered twice"} if with_reason else {})


def assert_discreet(answer, where):
    assert answer.status < 500, f"{where} answers {answer.status}"
    text = (answer.location + answer.text).lower()
    at = text.find(MARKER)
    assert at < 0, f"{where} shows Acme's data: {text[max(at - 150, 0) : at + 80]}"


def assert_same(first, second, where):
    if first != second:
        lines = difflib.unified_diff(first.text.splitlines(), second.text.splitlines(), n=0, lineterm="")
        pytest.fail(f"{where}: {first.status}, {second.status}\n" + "\n".join(line[:600] for line in lines)[:3000])


@pytest.mark.parametrize("route", ROUTES, ids=str)
def test_each_role_gets_what_the_table_says(world, route):
    arguments, kinds = world.arguments(route, world.acmes)
    refusals = (403, 404) if UNLISTED & set(kinds.values()) else (403,)
    for method in route.methods:
        who, data = allowed(route, method), None if method == "get" else body(route)
        for name in ("anonymous", "outsider", "contractor", "manager", "staff"):
            if route.name == "api:schema" and name != "anonymous":
                continue  # slow to build, and the same for all
            answer = visit(getattr(world, name), route, arguments, method, data)
            where = f"{method.upper()} {route.url(arguments)} as {name} answers {answer.status}"
            sent_to_sign_in = answer.location.startswith("/sign-in/?next=")
            if name in who:
                assert answer.status < 400 or answer.status in ACCEPTED.get(route.name, (400, 409, 415)), where
                assert not sent_to_sign_in, where
            elif name == "anonymous":
                assert answer.status == 401 if route.is_api else sent_to_sign_in, where
            elif name == "outsider" and "key" in arguments:
                assert answer.status == 404, where
                assert_same(answer, visit(world.outsider, route, arguments | {"key": "none"}, method, data), where)
            else:
                assert answer.status in refusals, where
            if name in ("anonymous", "outsider") and route.name not in ACCEPTED:
                assert_discreet(answer, where)


@pytest.mark.parametrize("route", [route for route in ROUTES if route.name not in ("health", "api:schema")], ids=str)
def test_a_competitor_learns_nothing_of_acme(world, route):
    theirs, kinds = world.arguments(route, world.acmes)
    own, _ = world.arguments(route, world.rivals)
    hidden = [parameter for parameter, kind in kinds.items() if kind not in COMMON]
    for method in route.methods:
        data, where = None if method == "get" else body(route), f"{method.upper()} {route} as the competitor"
        for parameter in hidden:
            answer = visit(world.competitor, route, own | {parameter: theirs[parameter]}, method, data)
            assert answer.status in ((403, 404) if kinds[parameter] in UNLISTED else (404,)), where
            assert_discreet(answer, where)
            nothing = visit(world.competitor, route, own | {parameter: MISSING}, method, data)
            assert_same(answer, nothing, f"{where} tells Acme's {kinds[parameter]} from none")
        if "key" in own and "contractor" in allowed(route, method) and not route.name.endswith(BY_ADDRESS_ALONE):
            assert_discreet(visit(world.competitor, route, own, method, pointers(world, route, method)), where)


def pointers(world, route, method):
    """Acme's ids, for filters, presets and choices."""
    ids = {kind: getattr(world.acmes, kind).pk for kind in ("item", "test", "unit", "article", "mode", "action")}
    if route.is_api and method != "get":  # where a field too many is refused before any is read
        return {kind: pk for kind, pk in ids.items() if kind in route.fields}
    return ids | dict.fromkeys(("report", "failure", "duplicate_of"), world.acmes.failure.pk)


@pytest.mark.parametrize("route", [route for route in ROUTES if "get" in route.methods], ids=str)
def test_acmes_records_change_nothing_that_a_competitor_sees(world, route):
    if route not in world.before or route.name == "health":
        return
    for query, after in competitors_view(world, route).items():
        assert_discreet(after, f"{route} {query}")
        assert_same(world.before[route][query], after, f"{route} {query} changed")


def test_the_marker_shows_to_those_who_may_see_it(world):
    for kind in ("item", "unit", "test", "article", "hours", "failure", "mode", "import", "notification"):
        for route in (route for route in ROUTES if route.short_name == f"{kind}-list"):
            assert MARKER in visit(world.contractor, route, world.arguments(route, world.acmes)[0]).text, route
