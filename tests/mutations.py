"""Seeded damage. `make fuzz` sets FUZZ_SEED, and FUZZ_SCALE for that many times the usual rounds."""

import os
import random

SEED, SCALE = os.environ.get("FUZZ_SEED", ""), int(os.environ.get("FUZZ_SCALE", "1"))
SPLINTERS = (b"\0\0\0\0", b"\xff\xff\xff\x7f", b"\xff\xff\xff\xff", b"\1\0\0\0", b"\0\x80", b"99999", b"(", b"\n", b'"')


def chance_for(name):
    return random.Random(name + SEED)


def rounds(usual):
    return range(usual * SCALE)


def mutated(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 3)):
        at, action = chance.randrange(min(len(data), chance.choice((40, 300, 10**6))) + 1), chance.random()
        if action < 0.1:
            del data[at:]
        elif action < 0.2:
            del data[at : at + chance.randint(1, 9)]
        else:
            splinter = chance.choice(SPLINTERS) if action < 0.7 else chance.randbytes(1)
            data[at : at + len(splinter)] = splinter
    return bytes(data)
