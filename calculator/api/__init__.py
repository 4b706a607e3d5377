"""The API's pricing half: plans and quotes."""
