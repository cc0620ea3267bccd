"""The columns that several kinds of file share."""

from apps.imports.reading import Field

TEST = Field("test", "Test", "text", required=True, synonyms=("test name", "test id"))
ITEM = Field(
    "item",
    "Item",
    "text",
    required=True,
    synonyms=("LRU", "LRU name", "item name", "equipment", "nomenclature"),
)
SERIAL = Field(
    "serial", "Serial", "identifier", required=True, synonyms=("S/N", "serial no", "serial number", "ser no")
)
