"""The staff pages for sections: the tree and the editor."""
