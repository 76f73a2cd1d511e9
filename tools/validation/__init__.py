"""Studies that compare ghostwave with independent values.

A study is a function of a `Lab`, listed in the `STUDIES` of any module here. Its name is the one that
tools/validate takes, and the first line of its docstring is its title.
"""
