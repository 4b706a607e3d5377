from tests.manual.importing.reading import aside, letters_lost, page, read, shown, tree

MANUAL = """---
author: Harbour Mutual
---
# Harbour manual

## Boats

A *small* boat has [a page](https://example.org/a_b) and [a note](notes.md). ![Chart](chart.png)

1. Oars
1. Sails

   Furled ones too.
   - Jib

> Quoted.

```yaml
{{table:rates}}
```

{{table:rates}} \\<b> <script>

### Tugs

Text.

## Docks

Text.
"""


def test_markdown_keeps_its_tree_and_its_formatting():
    preview = read(MANUAL, "manual.md")
    assert (preview.title, tree(preview)) == ("Harbour manual", ["Harbour manual", "Boats", "-Tugs", "Docks"])
    html = page(preview, "boats").replace("\n", "")
    assert '<em>small</em> boat has <a href="https://example.org/a_b">a page</a> and a note.' in html
    assert "<p>Sails</p><p>Furled ones too.</p><ul><li>Jib</li></ul>" in html
    assert "<blockquote><p>Quoted.</p></blockquote>" in html
    assert shown(preview, "boats").endswith("{{table:rates}} <b> <script>")
    assert aside(preview) == ["author: Harbour Mutual", "notes.md", "Chart chart.png", "1", "yaml"]
    assert not preview.flags


def test_levels_that_a_converter_guessed_are_worked_out_again():
    text = "\n\nText.\n\n".join(["# TERMS", "#### 1. AREA", "# 2. USE", "## 3. AGE", "# CLAIMS", "#### 1. NOTICE", ""])
    preview = read(text, "manual.md")
    assert tree(preview) == ["TERMS", "-1. AREA", "-2. USE", "-3. AGE", "CLAIMS", "-1. NOTICE"]
    assert not letters_lost(text, preview)


def test_headings_of_one_name_or_of_no_letters_get_their_own_slugs():
    preview = read("# Rates\n\na\n\n# Rates\n\nb\n\n# Rates 2\n\nc\n\n# 料金\n\nd\n\n# ???\n\ne", "manual.md")
    assert list(preview.parts.sections) == ["rates", "rates-2", "rates-2-2", "section", "section-2"]
