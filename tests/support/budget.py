from hypothesis import settings


def examples(count):
    """Settings for `count` examples in the seeded profile, and more in the long one."""
    return settings(max_examples=count * settings.default.max_examples // 100)
