"""SplitMix64 on Python's integers, and the ways the library turns its bits into numbers."""

import math

MODULUS = 2**64


class SplitMix:
    def __init__(self, seed):
        self.state = int(seed)

    def bits(self):
        self.state = (self.state + 0x9E3779B97F4A7C15) % MODULUS
        z = self.state
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % MODULUS
        z = (z ^ z >> 27) * 0x94D049BB133111EB % MODULUS
        return z ^ z >> 31

    def uniform(self):
        return (self.bits() >> 11) / 2**53

    def pair(self):
        high, low = divmod(self.bits(), 2**32)
        return (high + 0.5) / 2**32, (low + 0.5) / 2**32

    def below(self, n):
        return math.floor(self.uniform() * n)

    def choice(self, items):
        return items[self.below(len(items))]

    def shuffled(self, items):
        items = list(items)
        for last in reversed(range(1, len(items))):
            other = self.below(last + 1)
            items[last], items[other] = items[other], items[last]
        return items

    def two_normals(self):
        u, turn = self.pair()
        radius, angle = math.sqrt(-2 * math.log(u)), 2 * math.pi * turn
        return radius * math.cos(angle), radius * math.sin(angle)

    def normal(self):
        return self.two_normals()[0]

    def normals(self, count):
        """All the cosines, then all the sines, then one more number if the count is odd."""
        pairs = [self.two_normals() for _ in range(count // 2)]
        odd = [self.normal() for _ in range(count % 2)]
        return [cosine for cosine, _ in pairs] + [sine for _, sine in pairs] + odd

    def failures(self, chance):
        """How many trials fail before one succeeds."""
        u = self.uniform()
        return 0 if chance == 1 else math.floor(math.log(1 - u) / math.log(1 - chance))
