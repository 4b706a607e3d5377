#!/usr/bin/env python
from ratebook.command import main

if __name__ == "__main__":
    main()
