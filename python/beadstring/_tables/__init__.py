"""The one rule for which cells of a table are the ends of edges, for files and objects alike.

`rule.decide` is the rule. It scores each pair of columns by their `names` and by what the `columns`
hold, on a `sample` of the rows as text. `shapes` knows the tables that are no lists of edges, and
`attributes` the columns that give weights and directions, and `roles` those of times and types,
both by the `outline` of the table.
"""
