"""Who may read (GET) and who may write (any other method) each route.

"contractor" is the one whose records the address names. A page and its API twin share a line, unless the twin has
its own as "api:NAME".
"""

from apps.analyses.calculators import CALCULATORS

STAFF = frozenset({"staff"})
MANAGER = frozenset({"manager"})
OWNER = frozenset({"contractor"})
OFFICE = STAFF | MANAGER
REPORTERS = STAFF | OWNER
MEMBERS = OFFICE | OWNER
SIGNED_IN = MEMBERS | {"outsider"}
ANYONE = SIGNED_IN | {"anonymous"}
ADMINISTRATORS = frozenset()  # none of the six


def routes(names, read=None, write=None):
    return dict.fromkeys(names.split(), (read, write))


def forms(names, who):
    """Pages that only those who may submit them may open."""
    return routes(names, who, who)


def record(kind, write, void=None):
    """The standard pages and API of a kind of record."""
    return (
        routes(f"{kind}-list {kind}-detail {kind}-history", MEMBERS, write)
        | forms(f"{kind}-add {kind}-edit", write)
        | forms(f"{kind}-void {kind}-restore", void or write)
    )


EXPECTED = {
    **forms("sign-in password-new health schema docs", ANYONE),
    **forms("home help help-index calculator-list calculator", SIGNED_IN),
    **forms("sign-out two-factor account password-change token-add notification-list notification-read", SIGNED_IN),
    **forms("token-revoke", OWNER),
    **forms("user-list user-edit user-password demo-remove log", ADMINISTRATORS),
    **forms("organization-list organization-add organization-edit organization-detail", STAFF),
    **routes("program-list", SIGNED_IN, STAFF),
    **routes("program-detail", MEMBERS, STAFF),
    **forms("program-add program-settings member-add member-edit member-remove", STAFF),
    **routes("member-list member-detail", OFFICE, STAFF),
    **routes("job-list job-detail", OFFICE),
    **routes("job-retry", write=OFFICE),
    **routes("analyses-retry", write=MEMBERS),
    **routes("dashboard digest results result-detail growth growth-list", MEMBERS),
    **routes("import-list import-detail import-file import-marked import-template", MEMBERS, REPORTERS),
    **forms("import-add import-map import-preview import-undo serial-choices", REPORTERS),
    **record("item", STAFF),
    **record("unit", REPORTERS),
    **record("test", STAFF),
    **record("article", REPORTERS),
    **record("hours", REPORTERS),
    **record("failure", REPORTERS, void=STAFF),
    **routes("failure-print failure-similar attachment-file", MEMBERS),
    **routes("failure-scores failure-attachments", MEMBERS, REPORTERS),
    **forms("failure-move failure-score failure-dispute failure-attach draft", REPORTERS),
    **forms("failure-comment failure-comments", MEMBERS),
    **forms("failure-approve", MANAGER),
    **forms("scoring attachment-void", STAFF),
    **record("mode", REPORTERS),
    **record("action", REPORTERS, void=STAFF),
    **record("incorporation", REPORTERS, void=STAFF),
    **record("rules", STAFF),
    **routes("oversight observed-list alert-list", MEMBERS),
    **record("demonstration", REPORTERS),
    **forms("demonstration-choose", MEMBERS),
    **forms("demonstration-approve", OFFICE),
    **forms("demonstration-sign", STAFF),
    **record("part", REPORTERS),
    **record("prediction", REPORTERS),
    **record("arrangement", REPORTERS),
    **record("submission", REPORTERS),
    **forms("submission-approve", STAFF),
    **routes("submission-comparison trace", MEMBERS),
    **record("removal", STAFF),
    **forms("removal-raise", STAFF),
    **record("fleet", STAFF),
    **record("screening", REPORTERS, void=STAFF),
    **routes("unit-timeline study-list", MEMBERS, STAFF),
    **routes("study-detail study-history", OFFICE, STAFF),
    **forms("study-add study-edit study-void study-restore study-approve", STAFF),
    **routes("lru-list search present package-detail package-file", MEMBERS),
    **routes("package-add", write=MEMBERS),
    **routes("package-list", MEMBERS, MEMBERS),
    **routes("portfolio", SIGNED_IN),
    **routes("review-list answer-list", MEMBERS, STAFF),
    **routes("review-detail review-history review-content review-present answer-detail answer-history", OFFICE, STAFF),
    **forms("review-add review-edit review-void review-restore review-freeze review-checklist", STAFF),
    **forms("answer-add answer-edit answer-void answer-restore critical-nominate", STAFF),
    **forms("review-check review-export", OFFICE),
    **record("critical", STAFF),
    **record("task", STAFF),
    **record("plan", REPORTERS),
    **forms("plan-preview", REPORTERS),
    **forms("plan-approve", OFFICE),
    **forms(" ".join(f"calc-{name}" for name in CALCULATORS), SIGNED_IN),
}

# Routes that answer 404 until they are set up. tests/accounts/test_sign_in.py sets them up.
OPTIONAL = {"password-forgotten", "sso-start", "sso-callback"}
# What to send where the right is checked only after the input. Other writes are sent empty.
BODIES = {}
# What an address needs after its "?".
QUERIES = {"failure-move": {"to": "verified"}}

# Records that every member can see, so that a competitor is treated as any contractor.
COMMON = {"rules"}
# Records that are no supplier's. Whoever lacks the right may get 403 or 404, but the same for an id of nothing.
UNLISTED = {"answer", "review", "job", "member", "organization", "study", "token", "user"}
