"""`python -m ratebook` runs the `ratebook` command."""

from ratebook.command import main

main()
