"""How many random cases a test takes. The seeded profile has to fit in CI's twenty minutes."""

from hypothesis import settings


def examples(percent):
    """Settings for a share of the profile's examples: of 40 if it is seeded, and 2,000 if long."""
    return settings(max_examples=max(8, percent * settings.default.max_examples // 100))


def seeds(count):
    """`count` seeds in the seeded profile, and in the long one eight times as many others."""
    return range(count) if settings.default.derandomize else range(count, 9 * count)
