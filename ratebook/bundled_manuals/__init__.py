"""The manuals that ship with Ratebook: loading them on a new site, and correcting them on an old one."""
