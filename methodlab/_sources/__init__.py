"""How people write a formula: names, notations, lists, decimals, and what they got wrong."""
