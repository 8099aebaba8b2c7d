"""Funded plans: their arithmetic, which the simulation, the studies and the risk analysis share.

Amounts and returns may carry leading axes, one entry for each economic path. Age or month is the last axis.
"""
