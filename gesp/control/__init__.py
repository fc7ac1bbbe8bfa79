"""Serials control: subscriptions, expected issues, check-in and claims.

Subscriptions and issues are two ordinary ISIS databases in `serials/`. The issues are the truth;
GESP's own fields follow from them, by steps that can safely be repeated.
"""
