from apps.accounts.access import Right
from apps.programs import filters, forms, serializers, services, tables
from apps.programs.models import Article, HoursEntry, Item, Test, Unit
from apps.programs.records.kinds import RecordKind

ITEMS = RecordKind(
    model=Item,
    path="items",
    save=services.items_save,
    right=Right.MANAGE,
    form=forms.ItemForm,
    table=tables.ItemTable,
    filterset=filters.ItemFilterSet,
    serializer=serializers.ItemSerializer,
    related=("parent", "supplier"),
    import_kind="items",
    help_page="records#items",
    empty_text="No items yet. The program office adds the system and its LRUs, or imports them.",
)

UNITS = RecordKind(
    model=Unit,
    path="serials",
    save=services.units_save,
    right=Right.REPORT,
    form=forms.UnitForm,
    table=tables.UnitTable,
    filterset=filters.UnitFilterSet,
    serializer=serializers.UnitSerializer,
    related=("item",),
    help_page="records#serials",
    empty_text="No serial numbers yet. Add them here, or as the articles of a test.",
)

TESTS = RecordKind(
    model=Test,
    path="tests",
    save=services.tests_save,
    right=Right.MANAGE,
    form=forms.TestForm,
    table=tables.TestTable,
    filterset=filters.TestFilterSet,
    serializer=serializers.TestSerializer,
    related=("rule_set",),
    help_page="records#tests-and-articles",
    empty_text="No tests yet. The program office adds a test, and then its articles.",
)

ARTICLES = RecordKind(
    model=Article,
    path="articles",
    save=services.articles_save,
    right=Right.REPORT,
    form=forms.ArticleForm,
    table=tables.ArticleTable,
    filterset=filters.ArticleFilterSet,
    serializer=serializers.ArticleSerializer,
    related=("test", "unit__item"),
    annotate=tables.with_log_totals,
    section="test",
    help_page="records#tests-and-articles",
    empty_text="No articles yet. Add each serial number that takes part in a test.",
)

HOURS = RecordKind(
    model=HoursEntry,
    path="hours",
    save=services.hours_save,
    right=Right.REPORT,
    form=forms.HoursEntryForm,
    table=tables.HoursTable,
    filterset=filters.HoursFilterSet,
    serializer=serializers.HoursSerializer,
    related=("article__test", "article__unit__item"),
    import_kind="hours",
    help_page="records#hours",
    empty_text="No hours yet. Log a period for a test’s articles, or import a spreadsheet.",
)
