"""The one rule for which cells of a table are the ends of edges, for files and objects alike.

`rule.decide` is the rule. It weighs the names of the columns (`names`), what the columns share
(`columns`) and the outline of the whole (`shapes`), on a `sample` of the rows as text.
"""
