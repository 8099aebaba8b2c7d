"""The benefit engine: small compiled functions, each a step of the Act.

An earnings record is an array of dollars by age: `earnings[year - birth_year]`. `born` is the month in
which a person attains each age, which is the month before the birthday for those born on the 1st.
"""
