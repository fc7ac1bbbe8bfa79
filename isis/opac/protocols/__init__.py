"""The catalogue as other libraries' programs read it: SRU 1.2 with CQL, and OAI-PMH 2.0."""
