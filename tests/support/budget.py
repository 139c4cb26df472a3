from hypothesis import settings


def examples(count):
    """Settings for `count` examples in the seeded profile, and more in the long one."""
    return settings(max_examples=count * settings.default.max_examples // 100)


def seeds(count):
    """`count` seeds in the seeded profile, and in the long one as many times more, and others."""
    factor = settings.default.max_examples // 100
    return range(count) if factor == 1 else range(count, count * (1 + factor))
