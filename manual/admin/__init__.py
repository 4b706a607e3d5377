"""The staff pages. Importing a module registers its admin."""

import manual.admin.editions.model_admin
import manual.admin.manuals
import manual.admin.notes
import manual.admin.sections.model_admin
import manual.admin.tables.history
import manual.admin.tables.model_admin
import manual.admin.users  # noqa: F401
