"""What the tests share: plain implementations to compare with, and generators."""
