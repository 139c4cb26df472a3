from hypothesis import settings


def examples(count):
    """Settings for `count` examples in the seeded profile, and more in the long one."""
    return settings(max_examples=count * settings.default.max_examples // 100)


def seeds(count):
    """`count` seeds in the seeded profile, and in the long one eight times as many others."""
    return range(count) if settings.default.max_examples == 100 else range(count, 9 * count)
